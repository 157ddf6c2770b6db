#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/results.h"
#include "explain/why/goals.h"
#include "task/time/event.h"

static json_t *json_sets(const Task *task, const IdSets *sets) {
    json_t *array = json_array();
    VECTOR_EACH (set, *sets)
        json_array_append_new(array, json_goals(task, set));
    return array;
}

static bool run_goals(Call *call, Error *error) {
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return false;
    Inquiry inquiry = inquiry_new(call->space, call->budget, 0);
    GoalSets sets;
    const bool finished = goals_analyse(&inquiry, scope, &sets, error);
    if (finished) {
        IdVector parts = inquiry_goal_parts(&inquiry);
        call_set(call, "horizon", json_integer(scope.horizon));
        if (task_has_zone(call->task))
            call_set(call, "has_time", json_true());
        call_set(call, "goals", json_goals(call->task, &parts));
        call_set(call, "achievable", json_sets(call->task, &sets.achievable));
        call_set(call, "conflicts", json_sets(call->task, &sets.conflicts));
        if (call->task->constraint_count ||
            scope.constraints.count > space_route(call->space)->count)
            call_set(call, "bounded", json_true());
        if (sets.unsolvable)
            call_set(call, "solvable", json_false());
        VECTOR_FREE(parts);
        goal_sets_free(&sets);
    }
    inquiry_free(&inquiry);
    return finished;
}

static void page_sets(Page *page, const json_t *sets) {
    for (size_t i = 0; i < json_array_size(sets); i++) {
        char *line = joined_strings(json_array_get(sets, i), " ");
        page_line(page, "  %s", *line ? line : "none of the goals");
        free(line);
    }
}

static void render_goals(const json_t *result, Page *page) {
    const json_t *achievable = json_object_get(result, "achievable");
    const json_t *conflicts = json_object_get(result, "conflicts");
    const size_t goals = json_array_size(json_object_get(result, "goals"));
    const size_t horizon = number_at(result, "horizon");
    if (json_array_size(achievable) == 0) {
        page_paragraph(page, 0, "%s within %zu step%s, whatever the goals. `why` explains.",
                       true_at(result, "bounded")
                           ? "Nothing keeps to the constraints, the cost bound and the route"
                       : true_at(result, "has_time")
                           ? "No steps follow the route and leave no end or timed event to come"
                           : "The route cannot be followed",
                       horizon, plural(horizon));
        return;
    }
    if (goals == 0) {
        page_line(page, "The goal is empty, so every sequence of steps reaches it.");
        return;
    }
    if (json_array_size(conflicts) == 0) {
        page_line(page, "All goals can be reached together within %zu step%s:", horizon,
                  plural(horizon));
        page_list(page, json_object_get(result, "goals"));
        return;
    }
    page_line(page, "Maximal sets of goals that can be reached within %zu step%s:", horizon,
              plural(horizon));
    page_sets(page, achievable);
    page_line(page, "Minimal sets that cannot:");
    page_sets(page, conflicts);
    const bool unsolvable = json_is_false(json_object_get(result, "solvable"));
    if (unsolvable)
        page_line(page, "The task has no plan of any length. `why` explains.");
    if (horizon == 0 && !unsolvable)
        page_line(page, "`horizon N` allows more steps.");
    else if (horizon == 0 && goals > 1)
        page_line(page, "After `horizon N`, this shows which part of the goal N steps can reach.");
}

const Command GOALS_COMMAND = {
    .name = "goals",
    .usage = "",
    .summary = "which goals can be reached together, and which conflict",
    .help = "Lists the maximal sets of the goal's conjuncts that can be reached together, within "
            "the horizon and under the route, and the minimal sets that cannot.",
    .takes = TAKES_QUESTION,
    .generalises = true,
    .run = run_goals,
    .render = render_goals,
};
