#include "search/planner.h"

#include "search/methods.h"

typedef enum {
    METHOD_REPAIR,
    METHOD_LEAPING,
    METHOD_LAMA,
    METHOD_WIDTH,
    METHOD_BOUNDED,
    METHOD_AGENDA,
    METHOD_LOWER_BOUND,
    METHOD_WINDOW,
    METHOD_RUIN,
    METHOD_NEIGHBOURHOOD,
    METHOD_COUNT,
} PlannerMethod;

/* Of its own work, before it asks for h^2 on the task, and then on the task with its bans. */
enum { EVALUATIONS_BEFORE_PRUNING = 4000, EVALUATIONS_BEFORE_H2 = 150 };

/* Without a plan, and with one. */
static const uint32_t SHARES[METHOD_COUNT][2] = {
    [METHOD_REPAIR] = {8, 2},        [METHOD_LEAPING] = {4, 2}, [METHOD_LAMA] = {4, 2},
    [METHOD_WIDTH] = {6, 5},         [METHOD_BOUNDED] = {2, 3}, [METHOD_LOWER_BOUND] = {4, 1},
    [METHOD_AGENDA] = {3, 4},        [METHOD_WINDOW] = {0, 8},  [METHOD_RUIN] = {0, 5},
    [METHOD_NEIGHBOURHOOD] = {0, 4},
};

Planner *planner_new(const RoutedTask *routed) {
    Planner *planner = NEW(Planner);
    *planner = (Planner){.routed = routed,
                         .best = base_new(routed),
                         .rough = base_new(routed),
                         .broken = base_new(routed),
                         .start = walk_new(routed),
                         .agenda = {.walk = walk_new(routed)},
                         .trimming = {.substitutes = true, .finished = true},
                         .relaxed_length = NO_ID,
                         .least_length = (uint32_t)routed->prefix.count};
    if (routed->is_contradictory || !walk_take_all(&planner->start, steps_of(&routed->prefix)))
        planner->least_length = UINT32_MAX;
    else if (routed_accepts(routed, walk_end(&planner->start)))
        planner_offer(planner, &routed->prefix);
    else
        planner->least_length++;
    return planner;
}

void planner_release(Planner *planner) {
    for (RunKind kind = 0; kind < RUN_COUNT; kind++) {
        best_first_free(planner->runs[kind].search);
        planner->runs[kind].search = NULL;
    }
    inner_graph_free(planner->graph);
    planner->graph = NULL;
    planner->graph_points = 0;
}

void planner_free(Planner *planner) {
    if (!planner)
        return;
    planner_release(planner);
    base_free(&planner->best);
    base_free(&planner->rough);
    base_free(&planner->broken);
    walk_free(&planner->start);
    walk_free(&planner->agenda.walk);
    id_vectors_free(planner->agenda.earlier, planner->agenda.order.count);
    VECTOR_FREE(planner->agenda.order);
    VECTOR_FREE(planner->found);
    for (size_t i = 0; i < OTHER_PLANS; i++)
        VECTOR_FREE(planner->others[i]);
    landmark_graph_free(&planner->landmarks);
    lmcut_free(planner->lmcut);
    pruned_task_free(planner->pruned);
    free(planner);
}

bool planner_is_done(const Planner *planner, uint32_t enough) {
    const size_t length = planner->best.plan.count;
    /* A new plan first loses the steps that are plainly useless. */
    return planner_has_refuted(planner) ||
           (planner_has_plan(planner) && (length <= planner->least_length ||
                                          (length <= enough && planner->trimming.substitutes)));
}

static bool trim(Planner *planner, Budget *budget, Error *error) {
    const bool ok =
        eliminate_steps(&planner->rough, &planner->trimming, planner->least_length, budget, error);
    planner_adopt(planner, &planner->rough.plan);
    if (planner->trimming.finished)
        plan_set(&planner->others[planner->other_count++ % OTHER_PLANS],
                 steps_of(&planner->rough.plan));
    return ok;
}

/* One relaxed plan from the start refutes many routes, and says whether LM-cut could. */
static void size_up(Planner *planner) {
    const RoutedTask *routed = planner->routed;
    const SearchTarget target = goal_target(routed);
    const Word *point = walk_end(&planner->start);
    routed_explore(routed, point);
    if (plan_for_target(routed, point, &target))
        planner->relaxed_length = (uint32_t)(routed->prefix.count + routed->tools->ff.steps.count);
    else
        planner_raise(planner, UINT32_MAX);
}

static uint32_t share_of(const Planner *planner, PlannerMethod method) {
    const uint32_t bound = planner_bound(planner);
    bool applies = true;
    if (method == METHOD_REPAIR)
        applies = planner->routed->tools->pool.results.count && planner->routed->queries.count;
    else if (method == METHOD_BOUNDED)
        applies = bound != NO_HORIZON || has_cost_bound(planner->routed);
    else if (method == METHOD_LOWER_BOUND)
        applies =
            !planner->is_bounded && (planner->relaxed_length > bound ||
                                     (planner->has_best && planner->routed->horizon == NO_HORIZON));
    return applies ? SHARES[method][planner->has_best] : 0;
}

static bool run_method(Planner *planner, PlannerMethod method, Budget *budget, Error *error) {
    switch (method) {
    case METHOD_REPAIR:
        return repair_known_plan(planner, budget, error);
    case METHOD_AGENDA:
        return follow_agenda(planner, budget, error);
    case METHOD_LOWER_BOUND:
        return raise_lower_bound(planner, budget, error);
    case METHOD_WINDOW:
        return replan_window(planner, budget, error);
    case METHOD_RUIN:
        return ruin_and_recreate(planner, budget, error);
    case METHOD_NEIGHBOURHOOD:
        return search_neighbourhood(planner, budget, error);
    default:
        return run_search(planner, (RunKind)(method - METHOD_LEAPING), budget, error);
    }
}

static bool take_turn(Planner *planner, Budget *budget, Error *error) {
    const SearchTools *tools = planner->routed->tools;
    uint32_t shares[METHOD_COUNT];
    for (PlannerMethod method = 0; method < METHOD_COUNT; method++)
        shares[method] = share_of(planner, method);
    const PlannerMethod method = (PlannerMethod)turns_next(&planner->turns, shares, METHOD_COUNT);
    const uint64_t before = work_done(tools);
    bool ok = run_method(planner, method, budget, error);
    if (ok && !planner->trimming.substitutes)
        ok = trim(planner, budget, error);
    planner->work += work_done(tools) - before;
    turns_charge(&planner->turns, method, shares[method], work_done(tools) - before);
    return ok;
}

/* Only if h^2 has proved affordable on this task, and a short search has found no plan at all. */
static bool are_mutexes_due(const Planner *planner) {
    const SearchTools *tools = planner->routed->tools;
    return tools->pruned && !planner->has_pruned && !planner->has_best &&
           planner->work > EVALUATIONS_BEFORE_H2 * tools->evaluation_work;
}

static bool work_on(Planner *planner, Budget *budget, Error *error) {
    SearchTools *tools = planner->routed->tools;
    if (!planner->trimming.finished)
        return trim(planner, budget, error);
    if (planner->relaxed_length == NO_ID) {
        size_up(planner);
        return true;
    }
    if (!tools->pruned && planner->work > EVALUATIONS_BEFORE_PRUNING * tools->evaluation_work)
        return tools_prune(tools, budget, error);
    return (are_mutexes_due(planner) ? refute_by_mutexes : take_turn)(planner, budget, error);
}

bool planner_run(Planner *planner, uint32_t enough, uint64_t work, Budget *budget, Error *error) {
    const SearchTools *tools = planner->routed->tools;
    if (planner->pool_version != tools->pool.version && !planner_has_refuted(planner)) {
        planner->pool_version = tools->pool.version;
        try_known_plans(planner);
    }
    for (const uint64_t start = work_done(tools);
         !planner_is_done(planner, enough) && work_done(tools) - start < work;)
        if (!budget_poll(budget, error) || !work_on(planner, budget, error))
            return false;
    return true;
}
