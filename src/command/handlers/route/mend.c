#include "command/handlers/route/mend.h"

#include "command/handlers/explain/commands.h"
#include "portfolio/nearest.h"
#include "query/listing/atoms.h"

/* After so many places that stay undecided, the step takes one that it is known to have. */
enum { MOST_OPEN_PLACES = 2 };

typedef struct {
    Call *call;
    const StepEdit *edit;
    PlanScope others; /* the route without its steps */
    Entries demands;
    Mended *mended;
    Error *error;
} Mender;

/* ---- Demands ---- */

/* The query is the operator between two texts. */
static bool demand(Mender *mender, EntryKind kind, const char *before, OperatorId id,
                   Phrase after) {
    Text text = {0};
    text_append(&text, before);
    atom_name_write(mender->call->task, false, id, &text);
    text_append(&text, after.text);
    Entry entry;
    const bool parsed =
        entry_parse(mender->call->task, kind, text_string(&text), 0, &entry, mender->error);
    if (parsed)
        VECTOR_PUSH(mender->demands, entry);
    text_free(&text);
    return parsed;
}

static void demand_steps(Mender *mender, const Plan *steps, size_t count) {
    for (uint32_t i = 0; i < count; i++)
        VECTOR_PUSH(mender->demands, entry_step(mender->call->task, steps->items[i], i + 1));
}

static void keep_demands(Mender *mender, size_t count) {
    while (mender->demands.count > count)
        entry_free(&VECTOR_POP(mender->demands));
}

static OperatorId taken_out(const StepEdit *edit) {
    return edit->from ? edit->before.items[edit->from - 1] : NO_ID;
}

static OperatorId put_in(const StepEdit *edit) {
    return edit->after.items[edit->to - 1];
}

static bool demand_no_return(Mender *mender) {
    const OperatorId id = taken_out(mender->edit);
    size_t uses = 0;
    VECTOR_EACH (step, mender->edit->after)
        uses += *step == id;
    return uses ? demand(mender, ENTRY_REQUIRE, "uses ", id, phrase(" <= %zu", uses))
                : demand(mender, ENTRY_FORBID, "", id, phrase("%s", ""));
}

static bool find_room(Mender *mender, bool may_stay_open, Room *room) {
    PlanScope scope = scope_with_entries(mender->others, &mender->demands);
    const bool done = room_find(mender->call, scope, may_stay_open, room, mender->error);
    scope_release(&scope);
    return done;
}

static bool refuse_demands(Mender *mender) {
    Error *error = mender->error;
    const bool is_explained =
        mender->demands.count && !refuse_prefix(mender->call, &mender->demands, error);
    const char *reason = is_explained ? strchr(error->message, '\n') : NULL;
    return FAIL(error, ERROR_REFUSED, "refused: no plan of any length honours this edit%s",
                reason ? reason : "; `why` explains");
}

/* ---- The edit as it stands ---- */

static bool is_plan(const Mender *mender, const Plan *steps) {
    NextOperators next;
    const bool done =
        portfolio_next(mender->call->portfolio, (PlanScope){NO_HORIZON, mender->others.constraints},
                       steps, mender->call->budget, &next, mender->error);
    next_operators_free(&next);
    return done && next.can_stop;
}

static bool find_room_after(Mender *mender, const Plan *steps, Room *room) {
    demand_steps(mender, steps, steps->count);
    const bool done = find_room(mender, true, room);
    keep_demands(mender, 0);
    return done;
}

/* Steps that led nowhere before may still do so. */
static bool try_unmended(Mender *mender, bool *stands) {
    const StepEdit *edit = mender->edit;
    Mended *mended = mender->mended;
    plan_set(&mended->steps, steps_of(&edit->after));
    free(plan_replay_applicable(mender->call->task, &mended->steps));
    *stands = mended->steps.count == edit->after.count &&
              (!mended->is_plan || is_plan(mender, &edit->after));
    if (!*stands)
        return true;
    if (mended->is_plan) {
        mended->room = (Room){ROOM_FOUND, 0, true};
        return horizon_steps((HorizonSpec){0}, (uint32_t)edit->after.count, &mended->room.horizon,
                             mender->error);
    }
    Room earlier = {.kind = ROOM_NONE};
    if (!find_room_after(mender, &edit->after, &mended->room) ||
        (mended->room.kind == ROOM_NONE && !find_room_after(mender, &edit->before, &earlier)))
        return false;
    *stands = earlier.kind == ROOM_NONE;
    return true;
}

/* ---- A place for the step that is put in ---- */

/* The demand stays if there is room for it. */
static bool try_place(Mender *mender, uint32_t place, bool may_stay_open) {
    Mended *mended = mender->mended;
    mended->place = place;
    if (!demand(mender, ENTRY_REQUIRE, "", put_in(mender->edit), phrase("@%u", place)) ||
        !find_room(mender, may_stay_open, &mended->room))
        return false;
    mended->is_proved &= mended->room.kind != ROOM_OPEN;
    keep_demands(mender, mender->demands.count - (mended->room.kind != ROOM_FOUND));
    return true;
}

/* The wanted place, then the one after, the one before, and so on. It may be out of any range. */
static uint32_t place_of_rank(const StepEdit *edit, uint32_t rank) {
    return rank % 2 ? edit->to + (rank + 1) / 2 : edit->to - rank / 2;
}

/* Given a plan in which the step has one of these places. */
static bool try_nearest_first(Mender *mender, uint32_t first, uint32_t last, const Plan *known) {
    const Room *room = &mender->mended->room;
    for (uint32_t rank = 0, open = 0;; rank++) {
        const uint32_t place = place_of_rank(mender->edit, rank);
        if (place < first || place > last)
            continue;
        const bool is_known =
            place <= known->count && known->items[place - 1] == put_in(mender->edit);
        if (!is_known && (!rank || open >= MOST_OPEN_PLACES))
            continue;
        if (!try_place(mender, place, !is_known))
            return false;
        if (room->kind == ROOM_FOUND)
            return true;
        open += room->kind == ROOM_OPEN;
    }
}

/* Where there is no room, the range is left as the last demand. */
static bool find_place_within(Mender *mender, uint32_t first, uint32_t last, bool may_stay_open) {
    Room *room = &mender->mended->room;
    if (!try_place(mender, mender->edit->to, true))
        return false;
    if (room->kind == ROOM_FOUND)
        return true;
    const Phrase range = last < INT32_MAX ? phrase("@%u..%u", first, last) : phrase("@%u..", first);
    if (!demand(mender, ENTRY_REQUIRE, "", put_in(mender->edit), range) ||
        !find_room(mender, may_stay_open, room))
        return false;
    if (room->kind != ROOM_FOUND)
        return true;
    PlanScope scope = scope_with_entries(mender->others, &mender->demands);
    scope.horizon = room->horizon;
    Existence known;
    bool done = portfolio_exists(mender->call->portfolio, scope, mender->call->budget, &known,
                                 mender->error);
    scope_release(&scope);
    keep_demands(mender, mender->demands.count - 1);
    done = done && try_nearest_first(mender, first, last, &known.plan);
    existence_free(&known);
    return done;
}

/* An inserted step would rather come late than disturb those before it. A moved one must get at
 * least a part of its way. */
static bool find_place(Mender *mender) {
    const StepEdit *edit = mender->edit;
    if (edit->is_move)
        return edit->to < edit->from ? find_place_within(mender, edit->to, edit->from - 1, false)
                                     : find_place_within(mender, edit->from + 1, edit->to, false);
    if (!edit->from && edit->to > 1) {
        demand_steps(mender, &edit->after, edit->to - 1);
        if (!find_place_within(mender, edit->to, INT32_MAX, true))
            return false;
        if (mender->mended->room.kind == ROOM_FOUND)
            return true;
        keep_demands(mender, 0);
    }
    return find_place_within(mender, 1, INT32_MAX, false);
}

/* ---- The rest ---- */

/* In a beginning only the sketch bars the step that was taken out, since it may come later. */
static bool take_nearest(Mender *mender) {
    Call *call = mender->call;
    Mended *mended = mender->mended;
    Sketch sketch = sketch_of(&mender->edit->after);
    if (!mended->is_plan)
        sketch = (Sketch){sketch.steps, mended->place, taken_out(mender->edit)};
    PlanScope scope = scope_with_entries(mender->others, &mender->demands);
    scope.horizon = mended->room.horizon;
    NearPlan near;
    const bool done = portfolio_nearest(call->portfolio, scope, sketch,
                                        call->request->on_screen ? 2 * EFFORT_MOMENT : EFFORT_WAIT,
                                        call->budget, &near, mender->error);
    scope_release(&scope);
    plan_set(&mended->steps, steps_of(&near.found.plan));
    existence_free(&near.found);
    mended->is_proved &= near.is_proved;
    if (done && !near.found.exists)
        return FAIL(mender->error, near.is_proved ? ERROR_REFUSED : ERROR_TIME,
                    "%s within horizon %u that has the edit takes %s by step %u all the same",
                    near.is_proved ? "refused: every plan" : "not finished: every plan found",
                    mended->room.horizon, call->task->operators[sketch.barred].name.text,
                    mended->place);
    if (done && plans_equal(&mended->steps, &mender->edit->before))
        return FAIL(mender->error, ERROR_REFUSED,
                    "refused: the plan has that step already, as step %u; `edit move` moves it",
                    mended->place);
    return done;
}

static bool mend(Mender *mender) {
    const StepEdit *edit = mender->edit;
    Mended *mended = mender->mended;
    if ((mended->is_plan && edit->from && !demand_no_return(mender)) ||
        !(edit->to ? find_place(mender) : find_room(mender, false, &mended->room)))
        return false;
    return mended->room.kind == ROOM_FOUND ? take_nearest(mender) : refuse_demands(mender);
}

bool mend_edit(Call *call, const StepEdit *edit, Mended *mended, Error *error) {
    *mended = (Mended){.place = edit->to, .is_proved = true};
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return false;
    Mender mender = {call, edit, space_without_steps(call->space, scope), .mended = mended,
                     .error = error};
    mended->is_plan = is_plan(&mender, &edit->before);
    bool stands;
    const bool done = try_unmended(&mender, &stands) && (stands || mend(&mender));
    entries_free(&mender.demands);
    scope_release(&mender.others);
    return done;
}
