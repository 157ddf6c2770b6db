/* `info`: the task's sizes and the settings. */
#include "command/commands.h"
#include "task/time/event.h"

#include <math.h>
#include <string.h>

/* How long `info` seeks the shortest length before it gives the sizes without a horizon: for a
 * person, for a script, and as a share of the time limit if a script has one. */
static const Ticks PERSON_EFFORT = MEGATICKS(1000), SCRIPT_EFFORT = MEGATICKS(10000);
static const double LIMIT_SHARE = 0.8;

enum { FIELD_WIDTH = 11 };

static bool find_horizon(Call *call, Error *error) {
    Budget budget;
    const bool is_for_person = call->request->impatient || call->request->report_change;
    if (is_for_person || isinf(budget_seconds_left(call->budget)))
        budget_extra(&budget, call->budget, is_for_person ? PERSON_EFFORT : SCRIPT_EFFORT);
    else
        budget_part(&budget, call->budget, LIMIT_SHARE);
    PlanScope scope;
    if (!space_scope(call->space, &budget, &scope, error)) {
        if (error->kind == ERROR_INPUT)
            call_set(call, "horizon_error", json_text(error->message));
        return error->kind == ERROR_TIME || error->kind == ERROR_INPUT;
    }
    /* The prompt opens with `info`, which is the moment to hear that there is no plan. */
    bool any_plan;
    if (call->request->report_change &&
        any_plan_with(call->portfolio, scope, NULL, &budget, &any_plan, error))
        call_set_any_plan(call, any_plan);
    return true;
}

static void set_circuit(Call *call) {
    static const char *const STATUSES[] = {"pending", "ready", "out of reach"};
    call_set(call, "circuit", json_string(STATUSES[session_circuit_status(call->session)]));
    uint32_t horizon;
    const Circuit *circuit =
        space_known_horizon(call->space, &horizon)
            ? portfolio_circuit(call->portfolio,
                                (PlanScope){horizon, space_constraints(call->space)})
            : NULL;
    if (circuit) {
        call_set(call, "states", json_size(circuit->state_count));
        call_set(call, "edges", json_size(circuit->edge_count));
    }
}

static bool run_info(Call *call, Error *error) {
    if (!find_horizon(call, error))
        return false;
    const Task *task = call->task;
    const LoadedTask *loaded = space_loaded(call->space);
    const Settings *settings = space_settings(call->space);
    call_set(call, "domain", json_text(task->domain_name));
    call_set(call, "problem", json_text(task->problem_name));
    if (loaded->domain_path)
        call_set(call, "domain_file", json_text(loaded->domain_path));
    call_set(call, "problem_file", json_text(loaded->problem_path));
    size_t facts = 0, operators = 0, timed = 0;
    for (FactId fact = 0; fact < task->fact_count; fact++)
        facts += !fact_is_internal(task, fact);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        operators += operator_begins_action(&task->operators[id]);
        timed += operator_event(&task->operators[id]) == EVENT_TIMED;
    }
    call_set(call, "facts", json_size(facts));
    call_set(call, "derived", json_size(task->fact_count - task->basic_fact_count));
    call_set(call, "operators", json_size(operators));
    if (task_has_time(task))
        call_set(call, "timed_events", json_size(timed));
    call_set(call, "idle", json_size(task->idle_count));
    call_set(call, "goals", json_size(task->goal_part_count));
    call_set(call, "fluents", json_size(task_own_fluent_count(task)));
    call_set(call, "constraints", json_size(task->constraint_count));
    call_set(call, "has_costs", json_boolean(task->has_costs));
    call_set(call, "horizon", json_null());
    call_set_horizon(call);
    call_set_max_cost(call);
    if (json_is_null(json_object_get(call->result, "horizon")))
        call_set_bounds(call);
    set_circuit(call);
    call_set(call, "engine_setting", json_string(engine_name(settings->engine)));
    call_set(call, "keep_noops", json_boolean(settings->keep_noops));
    call_set(call, "threads", json_size(settings->threads));
    call_set(call, "seed", json_sprintf("%llu", (unsigned long long)settings->seed));
    return true;
}

/* Begins a line with the field's name, and returns the page for its value. */
static Page *field(Page *page, const char *name) {
    page_write(page, TONE_FAINT, "%-*s", FIELD_WIDTH, name);
    return page;
}

static void render_sizes(const json_t *result, Page *page) {
    page_write(field(page, "facts"), TONE_PLAIN, "%zu", number_at(result, "facts"));
    if (number_at(result, "derived"))
        page_write(page, TONE_PLAIN, ", of which %zu derived", number_at(result, "derived"));
    page_end_line(page);
    page_write(field(page, "operators"), TONE_PLAIN, "%zu%s", number_at(result, "operators"),
               true_at(result, "has_costs") ? ", with costs" : "");
    if (true_at(result, "keep_noops"))
        page_line(page, " (idle ones kept)");
    else
        page_line(page, " (%zu idle dropped)", number_at(result, "idle"));
    const size_t fluents = number_at(result, "fluents"),
                 constraints = number_at(result, "constraints");
    if (fluents)
        page_line(field(page, "fluents"), "%zu", fluents);
    if (json_object_get(result, "timed_events"))
        page_line(field(page, "time"), "%s; %zu timed event%s",
                  true_at(result, "sequential") ? "one action at a time"
                                                : "starts and ends are steps",
                  number_at(result, "timed_events"), plural(number_at(result, "timed_events")));
    if (constraints)
        page_line(field(page, "trajectory"), "%zu constraint%s", constraints, plural(constraints));
    page_line(field(page, "goals"), "%zu", number_at(result, "goals"));
}

static void render_info(const json_t *result, Page *page) {
    page_line(field(page, "task"), "%s, of the domain %s", string_at(result, "problem"),
              string_at(result, "domain"));
    render_sizes(result, page);
    field(page, "horizon");
    const size_t at_least = number_at(result, "shortest_at_least"),
                 at_most = number_at(result, "shortest_at_most");
    const bool unknown = json_is_null(json_object_get(result, "horizon"));
    if (json_object_get(result, "horizon_error"))
        page_hanging(page, FIELD_WIDTH, string_at(result, "horizon_error"));
    else if (unknown && at_most)
        page_line(page, "not known yet: the shortest plan has %zu to %zu steps", at_least, at_most);
    else if (unknown)
        page_line(page, "not known yet: the shortest plan is still to be found");
    else if (at_least < at_most)
        page_line(page, "%zu (the best plan found has %zu; no plan under %zu)",
                  number_at(result, "horizon"), at_most, at_least);
    else if (json_object_get(result, "shortest"))
        page_line(page, "%zu (the shortest plan has %zu)", number_at(result, "horizon"),
                  number_at(result, "shortest"));
    else
        page_line(page, "%zu", number_at(result, "horizon"));
    if (json_object_get(result, "max_cost")) {
        page_max_cost(field(page, "max cost"), result);
        page_end_line(page);
    }
    page_line(field(page, "engine"), "%s", string_at(result, "engine_setting"));
    field(page, "circuit");
    if (json_object_get(result, "states"))
        page_line(page, "%zu states, %zu edges", number_at(result, "states"),
                  number_at(result, "edges"));
    else
        page_line(page, strcmp(string_at(result, "circuit"), "pending") == 0 ? "not compiled yet"
                                                                             : "out of reach");
    if (json_is_false(json_object_get(result, "any_plan")) ||
        json_is_false(json_object_get(result, "solvable")))
        page_no_plan(page);
}

const Command INFO_COMMAND = {
    .name = "info",
    .summary = "show the task's sizes and the settings",
    .run = run_info,
    .render = render_info,
};
