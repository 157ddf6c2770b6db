#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/replayed.h"
#include "command/session.h"
#include "explain/why/conflict.h"
#include "task/time/schedule.h"

static void set_idle_steps(Call *call, const Replay *replay) {
    json_t *idle = json_array();
    for (size_t i = 0; i < replay->plan.count; i++)
        if (operator_is_dropped(call->task, replay->plan.items[i]))
            json_array_append_new(idle, json_size(replay->events.items[i].step));
    call_set(call, "idle_steps", idle);
}

/* NULL if there is no bound, or if it is not yet known. */
static const Query *cost_bound_query(const Call *call) {
    const CostBound *bound = space_known_cost_bound(call->space);
    return bound ? bound->query : NULL;
}

static void set_within_horizon(Call *call, const Plan *plan, uint32_t horizon) {
    call_set(call, "horizon", json_integer(horizon));
    call_set(call, "within_horizon", json_boolean(plan->count <= horizon));
}

/* How a valid plan stands to the horizon and the route. */
static bool set_membership(Call *call, Inquiry *inquiry, const Replay *replay, Error *error) {
    const Plan *plan = &replay->plan;
    json_t *violated = json_array();
    const Entries route = call->space ? *space_route(call->space) : (Entries){0};
    VECTOR_EACH (entry, route)
        if (!query_holds_at_cost(call->task, entry->query, plan, replay->cost))
            json_array_append_new(violated, json_text(entry->query->text));
    call_set(call, "within_route", json_boolean(json_array_size(violated) == 0));
    call_set(call, "violated", violated);
    if (!call->space) {
        if (call->session->horizon.kind == HORIZON_FIXED)
            set_within_horizon(call, plan, (uint32_t)call->session->horizon.amount);
        return true;
    }
    PlanScope scope;
    bool known;
    if (!inquiry_try_scope(inquiry, &scope, &known, error))
        return false;
    if (known)
        set_within_horizon(call, plan, scope.horizon);
    if (cost_bound_query(call))
        call_set(call, "within_max_cost",
                 json_boolean(
                     query_holds_at_cost(call->task, cost_bound_query(call), plan, replay->cost)));
    return true;
}

static void set_times(Call *call, const Replay *replay) {
    const Task *task = call->task;
    if (!task_has_time(task))
        return;
    call_set(call, "makespan", json_cost(task, replay_makespan(task, replay)));
    call_set(call, "has_costs", json_boolean(task->has_costs));
    call_set(call, "in_space",
             replay->fit == FIT_UNDECIDED ? json_null() : json_boolean(replay->fit == FIT_YES));
    if (replay->fit != FIT_YES) {
        call_set(call, "outside", json_string(replay_misfit(replay->fit)));
        return;
    }
    call_set(call, "events", json_plan(task, &replay->plan));
    call_set(call, "least_makespan", json_cost(task, plan_makespan(task, &replay->plan)));
}

static bool judge(Call *call, Inquiry *inquiry, const PlanFile *file, const Replay *replay,
                  Error *error) {
    const bool valid = replay_valid(replay);
    call_set(call, "valid", json_boolean(valid));
    call_set(call, "length", json_size(file->steps.count));
    call_set_failure(call, file, replay);
    set_idle_steps(call, replay);
    if (valid) {
        call_set(call, "cost", json_cost(call->task, replay->cost));
        set_times(call, replay);
        return replay->fit != FIT_YES || set_membership(call, inquiry, replay, error);
    }
    if (inquiry->model && replay->fit != FIT_OVERLAP && !call_plan_is_steps(call->argument))
        call_set(call, "repairable", json_text(call->argument));
    return refuse_invalid_plan(file, replay, error);
}

static bool take_prefix(Call *call, Inquiry *inquiry, const PlanFile *file, const Replay *replay,
                        Error *error) {
    if (replay->failed_step) {
        call_set_failure(call, file, replay);
        return refuse_invalid_plan(file, replay, error);
    }
    if (!replay_is_in_space(file, replay, error))
        return false;
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return false;
    Entries steps = {0};
    Queries queries = {0};
    if (cost_bound_query(call))
        VECTOR_PUSH(queries, cost_bound_query(call));
    VECTOR_EACH (entry, *space_route(call->space))
        if (entry->kind != ENTRY_STEP)
            VECTOR_PUSH(queries, entry->query);
    Plan prefix = {0};
    const IdList events = replay_steps(replay);
    VECTOR_EACH (id, events) {
        if (operator_is_dropped(call->task, *id))
            continue;
        VECTOR_PUSH(prefix, *id);
        VECTOR_PUSH(steps, entry_step(call->task, *id, (uint32_t)prefix.count));
        VECTOR_PUSH(queries, VECTOR_LAST(steps).query);
    }
    scope.constraints = (Constraints){queries.items, queries.count};
    bool exists = true;
    const bool taken = (steps.count == 0 || any_plan_with(inquiry->portfolio, scope, NULL,
                                                          call->budget, &exists, error)) &&
                       (exists || refuse_prefix(call, &steps, error));
    VECTOR_FREE(queries);
    entries_free(&steps);
    if (taken) {
        space_set_prefix(call->space, &prefix);
        set_idle_steps(call, replay);
        call_set_route(call);
    }
    VECTOR_FREE(prefix);
    return taken;
}

static bool run_check(Call *call, Error *error) {
    return call_with_replay(call, judge, true, error);
}

static bool run_follow(Call *call, Error *error) {
    return call_with_replay(call, take_prefix, false, error);
}

static Phrase event_phrase(const json_t *event, bool opens) {
    if (!number_at(event, "step"))
        return phrase("%she timed event", opens ? "T" : "t");
    return true_at(event, "end")
               ? phrase("%she end of step %zu", opens ? "T" : "t", number_at(event, "step"))
               : phrase("%step %zu", opens ? "S" : "s", number_at(event, "step"));
}

static void page_interference(Page *page, const json_t *found) {
    const json_t *first = json_object_get(found, "first"),
                 *second = json_object_get(found, "second");
    page_paragraph(page, 0,
                   "%s, %s, and %s, %s, happen at the same time and interfere on %s. They were "
                   "taken in the order of their lines; VAL would refuse this plan.",
                   event_phrase(first, true).text, string_at(first, "operator"),
                   event_phrase(second, false).text, string_at(second, "operator"),
                   string_at(found, "atom"));
}

/* `fate` is what became of an idle step. */
static void page_reading(Page *page, const json_t *result, const char *fate) {
    const json_t *taken = json_object_get(result, "taken");
    if (number_at(taken, "plans") > 1)
        page_line(
            page,
            "The file has %zu plans. This is plan %zu, on lines %zu to %zu; --plan takes another.",
            number_at(taken, "plans"), number_at(taken, "plan"), number_at(taken, "first_line"),
            number_at(taken, "last_line"));
    else if (taken)
        page_line(page, "The plan is on lines %zu to %zu of the file.",
                  number_at(taken, "first_line"), number_at(taken, "last_line"));
    const json_t *idle = json_object_get(result, "idle_steps");
    for (size_t i = 0; i < json_array_size(idle); i++)
        page_line(page, "Step %lld is idle%s; --keep-noops keeps such steps.",
                  json_integer_value(json_array_get(idle, i)), fate);
    /* Where it fails a step, it is among the causes. */
    if (json_object_get(result, "interference") &&
        !true_at(array_at(result, "interference"), "fatal"))
        page_interference(page, json_object_get(result, "interference"));
}

static void render_check(const json_t *result, Page *page) {
    page_reading(page, result, ", so no plan of the space has it");
    if (!true_at(result, "valid")) {
        page_failure(page, result);
        if (json_object_get(result, "repairable"))
            page_paragraph(
                page, 0,
                "If this plan should work, `repair --accept %s` proposes changes to the model.",
                string_at(result, "repairable"));
        return;
    }
    const size_t length = number_at(result, "length");
    page_write(page, TONE_PLAIN, "The plan is valid%s: %zu step%s",
               json_object_get(result, "interference") ? " in that order" : "", length,
               plural(length));
    if (!json_is_false(json_object_get(result, "has_costs")))
        page_write(page, TONE_PLAIN, ", cost %s", string_at(result, "cost"));
    if (json_object_get(result, "makespan"))
        page_write(page, TONE_PLAIN, ", makespan %s", string_at(result, "makespan"));
    page_line(page, ".");
    if (json_object_get(result, "outside")) {
        page_paragraph(page, 0, "It %s no plan of this space: %s.",
                       json_is_null(json_object_get(result, "in_space")) ? "may be" : "is",
                       string_at(result, "outside"));
        return;
    }
    if (strcmp(string_at(result, "makespan"), string_at(result, "least_makespan")) != 0)
        page_line(page, "In this order and without gaps, its events have the makespan %s.",
                  string_at(result, "least_makespan"));
    const size_t events = length_at(result, "events");
    if (json_is_false(json_object_get(result, "grounded")))
        page_paragraph(page, 0,
                       "The task is large, so only these steps were grounded. They were not "
                       "compared with the shortest plan, or with a cost bound.");
    else if (!json_object_get(result, "within_horizon"))
        page_line(page, "Not finished: the horizon needs the shortest plan, which was not found.");
    if (json_object_get(result, "within_horizon"))
        page_line(page, "%s is %s the horizon of %zu.",
                  events > length ? phrase("With %zu events, it", events).text : "It",
                  true_at(result, "within_horizon") ? "within" : "longer than",
                  number_at(result, "horizon"));
    if (json_is_false(json_object_get(result, "within_max_cost")))
        page_line(page, "It costs more than the bound.");
    if (true_at(result, "within_route")) {
        page_line(page, "It keeps to the route.");
    } else {
        page_line(page, "It leaves the route, which asks for:");
        page_list(page, json_object_get(result, "violated"));
    }
}

static void render_follow(const json_t *result, Page *page) {
    page_reading(page, result, " and was skipped");
    if (number_at(result, "failed_step"))
        page_failure(page, result);
    else if (json_object_get(result, "route"))
        page_route(page, result);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .usage = "FILE",
    .summary = "replay a plan file, and say where and why it fails",
    .help = "Gives the first step that fails, with its missing preconditions and the step that "
            "last made each false, or the goals left unmet. For a valid plan it says whether it "
            "lies within the horizon and the route. The file may be a planner's whole output. "
            "Idle steps count like any other. With durative actions, a plan with times is judged "
            "by PDDL 2.1, and one without is taken one action at a time. Otherwise steps that "
            "share a time are taken in the order of their lines, and it says if they interfere.",
    .example = "check sas_plan",
    .argument = ARGUMENT_FILE,
    .flags = (const Flag[]){EFFORT_FLAG, PLAN_FLAG, {0}},
    .run = run_check,
    .render = render_check,
};

const Command FOLLOW_COMMAND = {
    .name = "follow",
    .usage = "FILE",
    .summary = "take a partial plan as the steps to go on from",
    .help = "The file's steps replace those of the route, whose other entries stay. It is refused "
            "if no plan starts that way.",
    .example = "follow start.plan\nnext",
    .argument = ARGUMENT_FILE,
    .flags = (const Flag[]){PLAN_FLAG, {0}},
    .run = run_follow,
    .render = render_follow,
    .moves = true,
};
