#include "search/optimal/engine.h"

#include "analysis/price.h"
#include "search/optimal/harvest.h"
#include "task/state.h"

#include <math.h>

enum { STEPS_PER_REPORT = 1024, GROWTH_PER_LOOK = 8 /* an eighth */ };

struct OptimalEngine {
    Analysis *analysis;
    CostHeuristic *heuristics[MEASURE_COUNT];
    /* For scopes with nothing but bounds, and for the latest other one. */
    AStar *searches[MEASURE_COUNT][2];
};

OptimalEngine *optimal_engine_new(Analysis *analysis) {
    OptimalEngine *engine = NEW(OptimalEngine);
    engine->analysis = analysis;
    return engine;
}

void optimal_engine_shed(OptimalEngine *engine) {
    for (size_t measure = 0; measure < MEASURE_COUNT; measure++) {
        astar_free(engine->searches[measure][0]);
        astar_free(engine->searches[measure][1]);
        cost_heuristic_free(engine->heuristics[measure]);
    }
    *engine = (OptimalEngine){.analysis = engine->analysis};
}

void optimal_engine_free(OptimalEngine *engine) {
    optimal_engine_shed(engine);
    free(engine);
}

/* Bounds only say where to stop, but for one on length beside costs. */
static bool serves(const AStar *search, const NormalScope *scope) {
    const NormalScope *own = search->scoped->scope;
    return normal_scopes_equal_but_for_bounds(own, scope) &&
           (own->max_length == scope->max_length || !scope->task->has_costs);
}

/* NULL after a failure. */
static AStar *search_for(OptimalEngine *engine, const NormalScope *scope, Measure measure,
                         Work *work) {
    const PrunedTask *pruned = analysis_pruned_task(engine->analysis, work->budget, work->error);
    if (!work_note(work, pruned != NULL))
        return NULL;
    if (!engine->heuristics[measure])
        engine->heuristics[measure] = cost_heuristic_new(pruned, measure);
    const bool is_plain = scope->plans.constraints.count <= (scope->max_cost != NO_COST_BOUND);
    AStar **search = &engine->searches[measure][!is_plain];
    if (!*search || !serves(*search, scope)) {
        astar_free(*search);
        *search = astar_new(engine->heuristics[measure], scope, work);
    }
    return *search;
}

static bool has_all_within(const AStar *search, Cost most) {
    return !search->open.count || astar_frontier(search) > most;
}

static void report(const AStar *search, Budget *budget) {
    const Task *task = search->fd_task->task;
    const bool by_cost = search->heuristic->measure == MEASURE_COST;
    Text frontier = {0};
    if (by_cost)
        cost_write(task, cost_value(task, astar_frontier(search)), &frontier);
    else
        text_printf(&frontier, "%lld", (long long)astar_frontier(search));
    budget_report(budget, "searching by %s: at %s, %zu states", by_cost ? "cost" : "length",
                  text_string(&frontier), search->nodes.count);
    text_free(&frontier);
}

/* Until it has all plans within the cost, or has a plan and has made this many expansions. */
static bool advance(AStar *search, Cost most, size_t expansions, Work *work) {
    for (size_t steps = 0;
         !has_all_within(search, most) && (!search->goals.count || search->expansions < expansions);
         steps++) {
        if (steps % STEPS_PER_REPORT == 0)
            report(search, work->budget);
        if (!astar_step(search, work))
            return false;
    }
    return true;
}

static bool has_plans(const TopPlans *top, uint64_t wanted, Work *work) {
    CheapestCursor cursor = cheapest_cursor_new(top);
    while (wanted && cheapest_cursor_next(&cursor, work))
        wanted--;
    cheapest_cursor_free(&cursor);
    return !wanted;
}

/* No plan outside the graph is cheaper than the frontier, so those inside that are no dearer are
 * among the cheapest. */
bool optimal_top(OptimalEngine *engine, const NormalScope *scope, Cost most, uint64_t wanted,
                 TopPlans *top, Cost *least, Work *work) {
    const Task *task = scope->task;
    const Cost bound = !task->has_costs && scope->max_length != NO_HORIZON
                           ? scope->max_length * task->cost_scale
                           : scope->max_cost;
    most = bound < most ? bound : most;
    AStar *search = search_for(engine, scope, MEASURE_COST, work);
    for (size_t expansions = 0; search && advance(search, most, expansions, work);
         expansions = search->expansions + search->expansions / GROWTH_PER_LOOK + 1) {
        const bool has_all = has_all_within(search, most);
        TopPlans found = {.most = has_all ? most : astar_frontier(search),
                          .loopless = scope->loopless ? task : NULL};
        const bool is_whole = harvest_graph(search, found.most, &found.graph, work);
        cost_graph_free(is_whole ? &top->graph : &found.graph);
        if (is_whole)
            *top = found;
        if (!is_whole || has_all || has_plans(top, wanted, work))
            break;
    }
    *least = !search               ? 0
             : search->goals.count ? search->nodes.items[search->goals.items[0]].spent
                                   : astar_frontier(search);
    return !work->failed;
}

bool optimal_longest(OptimalEngine *engine, const NormalScope *scope, uint32_t *steps, Work *work) {
    const Cost most = scope->max_cost;
    AStar *search = search_for(engine, scope, MEASURE_COST, work);
    *steps = 0;
    /* Free loops often show long before the search is through. */
    for (size_t expansions = 0; search && *steps != UINT32_MAX;
         expansions = 4 * search->expansions + 1) {
        CostGraph graph = {0};
        const bool done = advance(search, most, expansions, work) &&
                          harvest_graph(search, most, &graph, work) &&
                          cost_graph_longest(&graph, most, steps, work);
        cost_graph_free(&graph);
        if (!done || has_all_within(search, most))
            break;
    }
    return !work->failed;
}

bool optimal_circuit(OptimalEngine *engine, const NormalScope *scope, Budget *whole,
                     Circuit **circuit, Work *work) {
    NormalScope *limited = normal_scope_new(scope->task, normal_scope_limits(scope));
    const bool by_cost = scope->max_cost != NO_COST_BOUND;
    AStar *search = search_for(engine, limited, by_cost ? MEASURE_COST : MEASURE_LENGTH, work);
    normal_scope_free(limited);
    const Cost most = by_cost ? scope->max_cost : scope->plans.horizon;
    return search && advance(search, most, SIZE_MAX, work) &&
           harvest_circuit(search, most, scope->plans.horizon, circuit,
                           &(Work){.budget = whole, .error = work->error});
}
