#include "command/handlers/explain/simultaneous.h"

#include "command/handlers/explain/results.h"
#include "explain/plans/replay.h"
#include "explain/why/times.h"
#include "task/plan_text.h"

/* What `check` says of the schedule, as a sentence. */
static bool judge(Call *call, const Task *tied, const Plan *plan, json_t *object, Error *error) {
    Text text = {0};
    plan_write(tied, plan, &text);
    Inquiry inquiry = inquiry_new(call->space, call->budget, 0);
    PlanFile file = {0};
    Source *source;
    Replay replay;
    const bool judged = source_decode("plan", text.items, text.count, &source, error) &&
                        plan_file_find(call->task, source, 0, &file, error) &&
                        replay_file(&inquiry, &file, &replay, error);
    text.count = 0;
    if (judged) {
        const char *atom = replay.interference.atom;
        const bool is_valid = replay_valid(&replay) && !atom;
        json_object_set_new(object, "valid", json_boolean(is_valid));
        json_object_set_new(object, "interference", atom ? json_text(atom) : json_null());
        if (atom)
            text_printf(&text,
                        "Events of one instant interfere on %s, so a validator such as VAL refuses "
                        "this one.",
                        atom);
        else
            text_append(
                &text, is_valid
                           ? "Its simultaneous events do not interfere, so it is valid by PDDL 2.1."
                           : "It is not valid by PDDL 2.1; `check` on these lines says why.");
        json_object_set_new(object, "text", json_taken(&text));
        replay_free(&replay);
    } else if (error->kind == ERROR_INPUT) {
        error_clear(error);
    }
    text_free(&text);
    plan_file_free(&file);
    inquiry_free(&inquiry);
    return !error->kind;
}

bool call_set_simultaneous(Call *call, const Plan *plan, Error *error) {
    const Task tied = task_with_ties(call->space);
    json_t *object = json_pack("{so so so}", "plan", json_plan(&tied, plan), "makespan",
                               json_cost(&tied, plan_makespan(&tied, plan)), "schedule",
                               json_schedule(&tied, plan));
    call_set(call, "simultaneous", object);
    return judge(call, &tied, plan, object, error);
}

bool call_seek_simultaneous(Call *call, Constraints constraints, Error *error) {
    if (!task_has_time(call->task))
        return true;
    Inquiry inquiry = inquiry_new(call->space, call->budget, 0);
    const LengthBounds known = portfolio_bounds(call->portfolio, constraints);
    ReachOutcome strict = known.at_most != NO_ID    ? REACH_FOUND
                          : known.at_least == NO_ID ? REACH_NEVER
                                                    : REACH_OPEN,
                 ties = REACH_NEVER;
    Plan plan = {0};
    const bool done =
        (strict != REACH_OPEN ||
         reach_example(&inquiry, call->task, constraints, EFFORT_GLANCE, &strict, &plan, error)) &&
        (strict != REACH_NEVER ||
         find_tied_plan(&inquiry, constraints, EFFORT_MOMENT, &ties, &plan, error)) &&
        (ties != REACH_FOUND || call_set_simultaneous(call, &plan, error));
    VECTOR_FREE(plan);
    inquiry_free(&inquiry);
    return done;
}

void page_simultaneous(Page *page, const json_t *result) {
    const json_t *found = json_object_get(result, "simultaneous");
    if (!found)
        return;
    page_line(page, "With two events at one instant, there is this one (makespan %s):",
              string_at(found, "makespan"));
    page_schedule_lines(page, 2, found);
    if (*string_at(found, "text"))
        page_paragraph(page, 0, "%s", string_at(found, "text"));
}
