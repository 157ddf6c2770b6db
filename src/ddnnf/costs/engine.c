#include "ddnnf/costs/engine.h"

#include "ddnnf/costs/cheapest.h"
#include "ddnnf/costs/harvest.h"
#include "task/state.h"

#include <math.h>

enum { STEPS_PER_REPORT = 1024, GROWTH_PER_LOOK = 8 /* an eighth */ };
static const double SHORTEST_TURN = 0.02;
/* The compiler's time beside the search's. It wins only where the horizon is much the tighter. */
static const double COMPILER_SHARE = 0.5;

/* How the turns for one circuit stand. A side that ran out of memory has taken infinitely long. */
typedef struct {
    uint32_t horizon;
    Cost most;
    double searching, compiling;
} CompileTurns;

struct CostEngine {
    Analysis *analysis;
    CostHeuristic *heuristic;
    AStar *plain, *constrained;
    CompileTurns turns;
};

static bool is_upper_bound(const Query *query) {
    return query->kind == QUERY_COST && query->low <= 0;
}

const Query *constraints_cost_bound(Constraints constraints) {
    const Query *tightest = NULL;
    VECTOR_EACH (query, constraints)
        if (is_upper_bound(*query) && (!tightest || (*query)->high < tightest->high))
            tightest = *query;
    return tightest;
}

Cost constraints_max_cost(Constraints constraints) {
    const Query *bound = constraints_cost_bound(constraints);
    return bound ? bound->high : NO_COST_BOUND;
}

CostEngine *cost_engine_new(Analysis *analysis) {
    CostEngine *engine = NEW(CostEngine);
    engine->analysis = analysis;
    return engine;
}

void cost_engine_shed(CostEngine *engine) {
    astar_free(engine->plain);
    astar_free(engine->constrained);
    cost_heuristic_free(engine->heuristic);
    *engine = (CostEngine){.analysis = engine->analysis, .turns = engine->turns};
}

void cost_engine_free(CostEngine *engine) {
    cost_engine_shed(engine);
    free(engine);
}

static bool conclude(CostEngine *engine, const Work *work) {
    if (work->failed && work->error->kind == ERROR_MEMORY)
        cost_engine_shed(engine);
    return !work->failed;
}

static bool follows(const AStar *search, Constraints constraints) {
    for (size_t i = 0; i < constraints.count && i < search->constraints.count; i++)
        if (strcmp(constraints.items[i]->text, search->constraints.items[i]->text) != 0)
            return false;
    return constraints.count == search->constraints.count;
}

/* The search that follows the constraints, but for upper bounds on cost, which only say where to
 * stop. NULL after a failure. */
static AStar *search_for(CostEngine *engine, Constraints constraints, Work *work) {
    const PrunedTask *pruned = analysis_pruned_task(engine->analysis, work->budget, work->error);
    if (!work_note(work, pruned != NULL))
        return NULL;
    if (!engine->heuristic)
        engine->heuristic = cost_heuristic_new(pruned);
    VECTOR(const Query *) followed = {0};
    VECTOR_EACH (query, constraints)
        if (!is_upper_bound(*query))
            VECTOR_PUSH(followed, *query);
    constraints = (Constraints){followed.items, followed.count};
    AStar **search = followed.count ? &engine->constrained : &engine->plain;
    if (!*search || !follows(*search, constraints)) {
        astar_free(*search);
        *search = astar_new(engine->heuristic, constraints);
    }
    VECTOR_FREE(followed);
    return *search;
}

static bool has_all_within(const AStar *search, Cost most) {
    return !search->open.count || astar_frontier(search) > most;
}

/* Until it has all plans within the cost, or has a plan and has made this many expansions. */
static bool advance(AStar *search, Cost most, size_t expansions, Work *work) {
    for (size_t steps = 0;
         !has_all_within(search, most) && (!search->goals.count || search->expansions < expansions);
         steps++) {
        if (steps % STEPS_PER_REPORT == 0) {
            Text cost = {0};
            const Task *task = search->fd_task->task;
            cost_write(task, cost_value(task, astar_frontier(search)), &cost);
            budget_report(work->budget, "searching by cost: at %s, %zu states", text_string(&cost),
                          search->nodes.count);
            text_free(&cost);
        }
        if (!astar_step(search, work))
            return false;
    }
    return true;
}

static bool has_plans(const CostGraph *graph, Cost most, uint64_t wanted, Work *work) {
    CheapestCursor cursor = cheapest_cursor_new(graph, most);
    while (wanted && cheapest_cursor_next(&cursor, work))
        wanted--;
    cheapest_cursor_free(&cursor);
    return !wanted;
}

/* No plan outside the graph is cheaper than the frontier, so those inside that are no dearer are
 * among the cheapest. */
bool cost_engine_top(CostEngine *engine, Constraints constraints, uint64_t wanted, Budget *budget,
                     CostGraph *graph, Cost *most, Error *error) {
    Work work = {.budget = budget, .error = error};
    const Cost bound = constraints_max_cost(constraints);
    AStar *search = search_for(engine, constraints, &work);
    *graph = (CostGraph){0};
    for (size_t expansions = 0; search && advance(search, bound, expansions, &work);
         expansions = search->expansions + search->expansions / GROWTH_PER_LOOK + 1) {
        const bool has_all = has_all_within(search, bound);
        *most = has_all ? bound : astar_frontier(search);
        cost_graph_free(graph);
        if (!harvest_graph(search, *most, graph, &work) || has_all ||
            has_plans(graph, *most, wanted, &work))
            break;
    }
    return conclude(engine, &work);
}

bool cost_engine_longest(CostEngine *engine, Constraints constraints, Cost most, Budget *budget,
                         uint32_t *steps, Error *error) {
    Work work = {.budget = budget, .error = error};
    AStar *search = search_for(engine, constraints, &work);
    *steps = 0;
    /* Free loops often show long before the search is through. */
    for (size_t expansions = 0; search && *steps != UINT32_MAX;
         expansions = 4 * search->expansions + 1) {
        CostGraph graph = {0};
        const bool done = advance(search, most, expansions, &work) &&
                          harvest_graph(search, most, &graph, &work) &&
                          cost_graph_longest(&graph, most, steps, &work);
        cost_graph_free(&graph);
        if (!done || has_all_within(search, most))
            break;
    }
    return conclude(engine, &work);
}

static bool compile_by_cost(CostEngine *engine, Budget *turn, Budget *budget, Circuit **circuit,
                            Error *error) {
    const CompileTurns *turns = &engine->turns;
    Work work = {.budget = turn, .error = error};
    AStar *search = search_for(engine, (Constraints){0}, &work);
    if (search && advance(search, turns->most, SIZE_MAX, &work)) {
        work.budget = budget;
        work_note(&work, harvest_circuit(search, turns->most, turns->horizon, circuit, &work));
    }
    return conclude(engine, &work);
}

bool cost_engine_compile(CostEngine *engine, Compiler *compiler, uint32_t horizon, Cost *most,
                         Budget *budget, Circuit **circuit, Error *error) {
    const Task *task = analysis_task(engine->analysis);
    if (!task->has_costs || *most == NO_COST_BOUND) {
        /* Without costs of their own, a bound on cost is one on steps. */
        const Cost steps = *most < 0 ? 0 : *most / task->cost_scale;
        const bool is_tighter = *most != NO_COST_BOUND && steps < horizon;
        if (!compiler_compile(compiler, is_tighter ? (uint32_t)steps : horizon, budget, circuit,
                              error))
            return false;
        (*circuit)->horizon = horizon;
        *most = is_tighter ? *most : NO_COST_BOUND;
        return true;
    }
    CompileTurns *turns = &engine->turns;
    if (turns->horizon != horizon || turns->most != *most ||
        (isinf(turns->searching) && isinf(turns->compiling)))
        *turns = (CompileTurns){horizon, *most, 0, 0};
    for (;;) {
        const bool searches = turns->searching * COMPILER_SHARE <= turns->compiling;
        double *seconds = searches ? &turns->searching : &turns->compiling;
        Budget turn;
        budget_init(&turn, budget, SHORTEST_TURN + *seconds / 2, 0);
        const double start = budget_now();
        if (searches ? compile_by_cost(engine, &turn, budget, circuit, error)
                     : compiler_compile(compiler, horizon, &turn, circuit, error)) {
            *most = searches ? *most : NO_COST_BOUND;
            return true;
        }
        *seconds += budget_now() - start;
        if (error_outgrew(error)) {
            *seconds = INFINITY;
            mem_recover();
        }
        if ((isinf(turns->searching) && isinf(turns->compiling)) || !budget_poll(budget, error))
            return false;
        error_clear(error);
    }
}
