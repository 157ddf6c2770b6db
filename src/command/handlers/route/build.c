/* Commands that build one plan, step by step. */
#include "command/commands.h"
#include "command/handlers/route/stretch.h"
#include "command/line.h"
#include "command/session.h"
#include "explain/plans/missing.h"
#include "task/state.h"
#include "task/time/event.h"

#include <string.h>

static uint32_t next_step(const Call *call) {
    return entries_steps(space_route(call->space)) + 1;
}

/* ---- step, back ---- */

/* Takes over the text. */
static bool add_step(const Call *call, char *text, Entries *added, Error *error) {
    Entry entry;
    const bool parsed = entry_parse(call->task, ENTRY_STEP, text,
                                    next_step(call) + (uint32_t)added->count, &entry, error);
    free(text);
    if (parsed)
        VECTOR_PUSH(*added, entry);
    return parsed;
}

static bool parse_steps(const Call *call, Entries *added, Error *error) {
    for (const char *at = call->argument; *at;) {
        size_t length = line_word_length(at);
        const char *joint = memmem(at, length, ")(", 2);
        length = joint ? (size_t)(joint + 1 - at) : length;
        /* An atom that is not closed runs to the end, for the parser to point at. */
        length =
            length && (!memchr(at, '(', length) || memchr(at, ')', length)) ? length : strlen(at);
        if (!add_step(call, mem_strndup(at, length), added, error)) {
            /* Bare words to the end of the line may be one operator: `step go home shop`. */
            if (!at[length] || strpbrk(at, "():") ||
                !add_step(call, text_format("(%s)", at), added, error))
                return false;
            error_clear(error);
            return true;
        }
        at = skip_blanks(at + length);
    }
    return true;
}

/* NO_ID unless there is just one. Where no plan follows, every step that applies is a way. */
static OperatorId only_way_on(const NextOperators *next) {
    const IdVector *ways = next->viable.count      ? &next->viable
                           : next->undecided.count ? &next->undecided
                                                   : &next->dead_ends;
    return ways->count == 1 && !next->can_stop && !(next->viable.count && next->undecided.count)
               ? ways->items[0]
               : NO_ID;
}

/* Adds the next step if it is the only way on, and those that are then known to follow. With
 * `only_ends` it adds one end or timed event, and does not wait long to know. */
static bool add_forced_steps(Call *call, PlanScope route, bool only_ends, Entries *added,
                             bool *forced, Error *error) {
    PlanScope scope = scope_with_entries(route, added);
    Plan prefix = space_prefix(call->space);
    VECTOR_EACH (entry, *added)
        VECTOR_EACH (id, entry->query->atoms.ids)
            VECTOR_PUSH(prefix, *id);
    /* A user who would rather go on does not wait long for the proof that a step is forced. */
    Budget moment;
    budget_extra(&moment, call->budget, EFFORT_MOMENT);
    const bool impatient = call->request->impatient || only_ends;
    NextOperators next;
    bool done = portfolio_next(call->portfolio, scope, &prefix, impatient ? &moment : call->budget,
                               &next, error);
    if (!done && impatient && error_stopped_short(error)) {
        error_clear(error);
        done = true;
    }
    const OperatorId way = done ? only_way_on(&next) : NO_ID;
    *forced = way != NO_ID && (only_ends ? !operator_begins_action(&call->task->operators[way])
                                         : next.viable.count > 0);
    const size_t taken = prefix.count;
    if (*forced) {
        VECTOR_PUSH(prefix, way);
        done = only_ends ||
               portfolio_follow_forced(call->portfolio, scope, &prefix, call->budget, error);
    }
    scope_release(&scope);
    for (size_t i = taken; i < prefix.count; i++)
        VECTOR_PUSH(*added, entry_step(call->task, prefix.items[i], (uint32_t)i + 1));
    VECTOR_FREE(prefix);
    next_operators_free(&next);
    return done;
}

static bool refuse_inapplicable(Call *call, const Plan *steps, const Entry *entry, Error *error) {
    Inquiry inquiry = inquiry_new(call->space, call->budget, 0);
    MissingList missing = {0};
    if (missing_preconditions(&inquiry, steps, &entry->query->atoms, &missing, error)) {
        error_set(error, ERROR_REFUSED, "refused: %s cannot be step %zu", entry->argument,
                  steps->count + 1);
        if (!missing.count && entry->query->atoms.idle.count)
            error_set(error, ERROR_REFUSED,
                      "%s\nIt is idle, so it was dropped. --keep-noops keeps it.", error->message);
        VECTOR_EACH (item, missing) {
            char *sentence = missing_remark(call->task, item);
            error_set(error, ERROR_REFUSED, "%s\n%s", error->message, sentence);
            free(sentence);
        }
    }
    missing_free(&missing);
    inquiry_free(&inquiry);
    return false;
}

static bool append_applicable(Call *call, const Entries *added, Plan *steps, Error *error) {
    const size_t before = steps->count;
    for (size_t i = 0; i < added->count && added->items[i].query->atoms.ids.count; i++)
        VECTOR_PUSH(*steps, added->items[i].query->atoms.ids.items[0]);
    free(plan_replay_applicable(call->task, steps));
    return task_values_fit(call->task, error) &&
           (steps->count == before + added->count ||
            refuse_inapplicable(call, steps, &added->items[steps->count - before], error));
}

/* For these steps in place of the route's. */
static bool find_room_for_steps(Call *call, const Plan *steps, Room *room, Error *error) {
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return false;
    Entries entries = {0};
    for (uint32_t i = 0; i < steps->count; i++)
        VECTOR_PUSH(entries, entry_step(call->task, steps->items[i], i + 1));
    PlanScope others = space_without_steps(call->space, scope);
    scope = scope_with_entries(others, &entries);
    const bool done = room_find(call, scope, true, room, error);
    scope_release(&scope);
    scope_release(&others);
    entries_free(&entries);
    return done;
}

static bool all_apply(Call *call, const Entries *added) {
    Plan steps = {0};
    Error refusal = {0};
    const bool apply =
        replay_prefix(call, &steps, &refusal) && append_applicable(call, added, &steps, &refusal);
    error_clear(&refusal);
    VECTOR_FREE(steps);
    return apply;
}

/* At the horizon that the room calls for, if one is known. */
static bool add_forced_ends(Call *call, Room room, Entries *added, Error *error) {
    PlanScope scope = {NO_HORIZON, space_constraints(call->space)};
    if (room.kind == ROOM_FOUND)
        scope.horizon = room.horizon;
    bool done = true;
    for (bool forced = true; done && forced;)
        done = add_forced_steps(call, scope, true, added, &forced, error);
    return done;
}

/* Without --stretch it asks nothing about plans, and so needs no horizon. */
static bool step_anyway(Call *call, Error *error) {
    const bool anew = call_flag(call, "--anew");
    Entries added = {0};
    Plan steps = {0};
    Room room = {0};
    const bool done =
        parse_steps(call, &added, error) && (anew || replay_prefix(call, &steps, error)) &&
        append_applicable(call, &added, &steps, error) &&
        (!call_flag(call, "--stretch") || find_room_for_steps(call, &steps, &room, error)) &&
        (!call_flag(call, "--ends") || add_forced_ends(call, room, &added, error));
    if (done)
        call_set(call, "added", json_size(added.count));
    if (done && anew)
        space_set_prefix(call->space, &steps);
    else if (done)
        space_extend(call->space, &added);
    if (done)
        room_take(call, room);
    if (room.kind == ROOM_NONE)
        call_set(call, "dead_end", json_true());
    call->generalises = room.kind == ROOM_NONE;
    entries_free(&added);
    VECTOR_FREE(steps);
    call_set_route(call);
    return done;
}

static bool run_step(Call *call, Error *error) {
    bool forced = call_flag(call, "--forced");
    const bool anyway = call_flag(call, "--anyway");
    if (anyway && (forced || call_flag(call, "--loopless")))
        return FAIL(
            error, ERROR_INPUT,
            "--anyway asks nothing about plans, so it goes with neither --forced nor --loopless");
    if (forced && call_flag(call, "--stretch"))
        return FAIL(
            error, ERROR_INPUT,
            "what is forced depends on the horizon, so --forced does not go with --stretch");
    if (call_flag(call, "--anew") && (!anyway || call_flag(call, "--ends")))
        return FAIL(error, ERROR_INPUT, "--anew goes only with --anyway, and not with --ends");
    if (!forced && !*call->argument)
        return FAIL(error, ERROR_INPUT,
                    "usage: step OPERATOR..., or step --forced; `next` lists them");
    if (anyway)
        return step_anyway(call, error);
    Entries added = {0};
    PlanScope scope;
    bool done = parse_steps(call, &added, error) && call_scope(call, &scope, error);
    forced = forced || (done && call_flag(call, "--ends") && all_apply(call, &added));
    while (done && forced)
        done = add_forced_steps(call, scope, !call_flag(call, "--forced"), &added, &forced, error);
    if (done && added.count)
        return extend_route(call, &added, error);
    entries_free(&added);
    call_set(call, "added", json_size(0));
    call_set_route(call);
    return done;
}

static void render_steps(const json_t *result, Page *page) {
    const json_t *steps = json_object_get(result, "steps");
    const size_t count = json_array_size(steps), added = number_at(result, "added");
    for (size_t i = count - added; i < count; i++) {
        page_write(page, TONE_FAINT, "Step %zu: ", i + 1);
        page_line(page, "%s", string_in(steps, i));
    }
    if (!added && true_at(result, "ok"))
        page_line(page, "No step is forced here.");
    page_stretch(page, result);
    if (true_at(result, "dead_end"))
        page_line(page, "No plan of any length goes on from here. `why` explains.");
}

const Command STEP_COMMAND = {
    .name = "step",
    .usage = "[OPERATOR]...",
    .summary = "fix the next step of the plan being built",
    .help = "After k-1 steps this requires OPERATOR@k. It is refused if no plan goes on that way. "
            "Several steps on one line are one change for `undo`.",
    .example = "step (wake-up) (get-ready)\nstep --forced",
    .argument = ARGUMENT_OPERATOR,
    .flags = (const Flag[]){{"--forced", NULL, "then take steps for as long as there is no choice"},
                            {"--ends", NULL, "the same, but only ends and timed events"},
                            FLAG_STRETCH,
                            {"--anyway", NULL, "take steps that apply even if they leave no plan"},
                            {"--anew", NULL, "with --anyway: in place of the steps so far"},
                            {0}},
    .takes = TAKES_LOOPLESS,
    .run = run_step,
    .render = render_steps,
    .moves = true,
    .extends_route = true,
};

static bool run_back(Call *call, Error *error) {
    const Entries *route = space_route(call->space);
    size_t position = route->count;
    while (position && route->items[position - 1].kind != ENTRY_STEP)
        position--;
    if (!position)
        return FAIL(error, ERROR_INPUT, "there is no step to take back");
    call_set(call, "operator", json_text(route->items[position - 1].argument));
    space_drop(call->space, position - 1);
    call_set_route(call);
    return true;
}

static void render_back(const json_t *result, Page *page) {
    page_line(page, "Took back step %zu, %s.", length_at(result, "steps") + 1,
              string_at(result, "operator"));
}

const Command BACK_COMMAND = {
    .name = "back",
    .summary = "take the last step back",
    .help = "The route's other entries stay, also those that were added after the step.",
    .run = run_back,
    .render = render_back,
    .moves = true,
};

/* ---- finish ---- */

static bool draw_plan(Call *call, PlanScope scope, Existence *answer, Error *error) {
    PlanSet *set;
    if (!call_view(call, scope, &set, error))
        return false;
    answer->exists = !planset_is_empty(set);
    Random random = call->session->random;
    if (answer->exists && !planset_sample(set, &random, call->budget, &answer->plan, error))
        return false;
    call->session->random = random;
    return true;
}

static void adopt_plan(Call *call, const Plan *plan, Room room) {
    Entries added = {0};
    for (uint32_t step = next_step(call); step <= plan->count; step++)
        VECTOR_PUSH(added, entry_step(call->task, plan->items[step - 1], step));
    call_set(call, "added", json_size(added.count));
    const bool is_change = added.count;
    space_extend(call->space, &added);
    if (is_change)
        room_take(call, room);
    call_set_route(call);
    call_set_schedule(call, plan);
    if (call->task->has_costs)
        call_set(call, "cost", json_cost(call->task, plan_cost(call->task, plan)));
}

/* Of any length. The screen settles for the cheapest that is soon found. */
static bool find_cheapest(Call *call, PlanScope scope, Existence *answer, bool *proved, Room *room,
                          Error *error) {
    Budget wait;
    budget_extra(&wait, call->budget, EFFORT_WAIT);
    Budget *budget = call->request->on_screen ? &wait : call->budget;
    *proved =
        portfolio_cheapest(call->portfolio, scope.constraints, budget, answer, &(Cost){0}, error);
    if (!*proved && !(budget == &wait && answer->exists && error_stopped_short(error)))
        return false;
    error_clear(error);
    *room = (Room){ROOM_FOUND, 0, true};
    return horizon_steps((HorizonSpec){0}, (uint32_t)answer->plan.count, &room->horizon, error);
}

static bool find_ending(Call *call, Existence *answer, bool *proved, Room *room, Error *error) {
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return false;
    if (call_flag(call, "--cheapest"))
        return find_cheapest(call, scope, answer, proved, room, error);
    if (call_flag(call, "--stretch") && !room_find(call, scope, false, room, error))
        return false;
    scope.horizon = room->kind == ROOM_FOUND ? room->horizon : scope.horizon;
    if (call_flag(call, "--random"))
        return draw_plan(call, scope, answer, error);
    if (!portfolio_witness(call->portfolio, scope, call->budget, answer, proved, error))
        return false;
    scope.horizon = (uint32_t)answer->plan.count;
    if (answer->exists)
        portfolio_hasten(call->portfolio, scope, call->budget, &answer->plan);
    return true;
}

static bool run_finish(Call *call, Error *error) {
    const bool random = call_flag(call, "--random"), cheapest = call_flag(call, "--cheapest");
    if (random && cheapest)
        return call_misused(call, error);
    Existence answer = {0};
    Room room = {0};
    bool proved = false;
    bool done = find_ending(call, &answer, &proved, &room, error);
    if (done && !answer.exists)
        done = FAIL(error, ERROR_REFUSED, "there is no plan to finish with; `why` explains");
    if (done)
        adopt_plan(call, &answer.plan, room);
    if (done && !random)
        call_set(call, cheapest ? "cheapest" : "shortest", json_boolean(proved));
    existence_free(&answer);
    return done;
}

static void render_finish(const json_t *result, Page *page) {
    if (!true_at(result, "ok"))
        return;
    page_found_plan(page, "The finished plan", result, "steps", string_at(result, "cost"));
    if (json_is_false(json_object_get(result, "shortest")))
        page_line(page, "A shorter one may exist: the search for it was not finished.");
    if (json_is_false(json_object_get(result, "cheapest")))
        page_line(page, "A cheaper one may exist: the search for it was not finished.");
    page_stretch(page, result);
}

const Command FINISH_COMMAND = {
    .name = "finish",
    .usage = "[--random|--cheapest]",
    .summary = "take the remaining steps of a shortest plan",
    .help = "The steps are added to the route as one change. `write` puts the plan in a file.",
    .example = "step (wake-up)\nfinish",
    .flags = (const Flag[]){{"--random", NULL, "by a uniformly drawn plan instead"},
                            {"--cheapest", NULL,
                             "by a cheapest plan of any length, stretching the horizon"},
                            FLAG_STRETCH,
                            {0}},
    .takes = TAKES_LOOPLESS,
    .run = run_finish,
    .render = render_finish,
    .moves = true,
    .extends_route = true,
};
