#include "search/optimal/engine.h"

#include "analysis/price.h"
#include "analysis/symmetry/stabiliser.h"
#include "ddnnf/eager.h"
#include "search/optimal/harvest.h"
#include "task/state.h"

#include <math.h>

enum { WAVES_PER_REPORT = 64, GROWTH_PER_LOOK = 8 /* an eighth */, GROWTH_PER_LOOP_TEST = 16 };
/* Most searches end before the reductions would be found. */
static const Ticks UNREDUCED_TICKS = MEGATICKS(10);

typedef enum {
    SEARCH_PLAIN,   /* for scopes with nothing but bounds */
    SEARCH_REDUCED, /* the same under symmetry */
    SEARCH_PRUNED,  /* the same with stubborn sets too, for one plan */
    SEARCH_SCOPED,  /* for the latest other scope */
    SEARCH_KINDS
} SearchKind;

struct OptimalEngine {
    Analysis *analysis;
    CostHeuristic *heuristics[MEASURE_COUNT];
    AStar *searches[MEASURE_COUNT][SEARCH_KINDS];
    Crop crop; /* for the longest plan, and then for the circuit */
    const AStar *cropped;
    bool has_sought_reductions;
    StubbornSets stubborn_sets;   /* without a task where they do not suit */
    SymmetryReduction *reduction; /* NULL unless it keeps costs */
};

OptimalEngine *optimal_engine_new(Analysis *analysis) {
    OptimalEngine *engine = NEW(OptimalEngine);
    engine->analysis = analysis;
    return engine;
}

void optimal_engine_shed(OptimalEngine *engine) {
    for (size_t measure = 0; measure < MEASURE_COUNT; measure++) {
        for (size_t kind = 0; kind < SEARCH_KINDS; kind++)
            astar_free(engine->searches[measure][kind]);
        cost_heuristic_free(engine->heuristics[measure]);
    }
    reduction_free(engine->reduction);
    if (engine->stubborn_sets.task)
        stubborn_sets_free(&engine->stubborn_sets);
    crop_free(&engine->crop);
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

/* What a question needs of the search. */
typedef struct {
    OptimalEngine *engine;
    const NormalScope *scope;
    Measure measure;
    SearchKind boldest; /* that will do for a scope with nothing but bounds */
    AStar *search;      /* NULL until it has been advanced */
} SearchOrder;

static bool keeps_costs(const SymmetryReduction *reduction) {
    const Task *task = reduction->group->task;
    bool keeps = true;
    for (OperatorId id = 0; id < task->operator_count; id++)
        keeps &= !operator_cost_varies(&task->operators[id]);
    Stabiliser whole = stabiliser_new(reduction->group), part = stabiliser_copy(&whole);
    stabiliser_keep_costs(&part);
    keeps &= stabiliser_equal(&whole, &part);
    stabiliser_free(&whole);
    stabiliser_free(&part);
    return keeps;
}

static void seek_reductions(OptimalEngine *engine, const CostHeuristic *heuristic) {
    if (engine->has_sought_reductions || (heuristic->search_ticks < UNREDUCED_TICKS && !is_eager()))
        return;
    engine->has_sought_reductions = true;
    engine->reduction = reduction_new(heuristic->pruned->fd_task);
    if (engine->reduction && !keeps_costs(engine->reduction)) {
        reduction_free(engine->reduction);
        engine->reduction = NULL;
    }
    const Task *task = heuristic->pruned->fd_task->task;
    if (stubborn_sets_suit(task))
        engine->stubborn_sets = stubborn_sets_new(task, heuristic->pruned->usable);
}

static SearchKind kind_for(const SearchOrder *order) {
    OptimalEngine *engine = order->engine;
    const NormalScope *scope = order->scope;
    if (scope->others.count || scope->plans.constraints.count > (scope->max_cost != NO_COST_BOUND))
        return SEARCH_SCOPED;
    if (order->boldest == SEARCH_PLAIN)
        return SEARCH_PLAIN;
    seek_reductions(engine, engine->heuristics[order->measure]);
    if (order->boldest == SEARCH_PRUNED && engine->stubborn_sets.task &&
        stubborn_sets_pay(&engine->stubborn_sets))
        return SEARCH_PRUNED;
    return engine->reduction ? SEARCH_REDUCED : SEARCH_PLAIN;
}

/* Sets the order's search, which changes once the reductions are known. */
static bool choose_search(SearchOrder *order, Work *work) {
    OptimalEngine *engine = order->engine;
    const NormalScope *scope = order->scope;
    const PrunedTask *pruned = analysis_pruned_task(engine->analysis, work->budget, work->error);
    if (!work_note(work, pruned != NULL))
        return false;
    CostHeuristic **heuristic = &engine->heuristics[order->measure];
    if (!*heuristic)
        *heuristic = cost_heuristic_new(pruned, order->measure);
    const SearchKind kind = kind_for(order);
    const bool reduces = kind == SEARCH_REDUCED || kind == SEARCH_PRUNED;
    AStar **search = &engine->searches[order->measure][kind];
    if (!*search || !serves(*search, scope)) {
        astar_free(*search);
        engine->cropped = NULL;
        *search = astar_new(*heuristic, scope, reduces ? engine->reduction : NULL, work);
    }
    if (*search && kind == SEARCH_PRUNED)
        (*search)->stubborn_sets = &engine->stubborn_sets;
    order->search = *search;
    return *search != NULL;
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
static bool advance(SearchOrder *order, Cost most, size_t expansions, Work *work) {
    while (choose_search(order, work)) {
        AStar *search = order->search;
        for (size_t waves = 0; waves < WAVES_PER_REPORT; waves++) {
            if (astar_has_all_within(search, most) ||
                (search->goals.count && search->expansions >= expansions))
                return true;
            if (!waves)
                report(search, work->budget);
            if (!astar_wave(search, work))
                return false;
        }
    }
    return false;
}

/* The lower of `most` and the scope's own bound. */
static Cost bound_of(const NormalScope *scope, Cost most) {
    const Cost bound = !scope->task->has_costs && scope->max_length != NO_HORIZON
                           ? scope->max_length * scope->task->cost_scale
                           : scope->max_cost;
    return least_cost(bound, most);
}

static Cost least_cost_in(const AStar *search) {
    return !search               ? 0
           : search->goals.count ? search->nodes.items[search->goals.items[0]].spent
                                 : astar_frontier(search);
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
    most = bound_of(scope, most);
    SearchOrder order = {engine, scope, MEASURE_COST, .boldest = SEARCH_PLAIN};
    for (size_t expansions = 0; advance(&order, most, expansions, work);
         expansions = order.search->expansions + order.search->expansions / GROWTH_PER_LOOK + 1) {
        AStar *search = order.search;
        const bool has_all = astar_has_all_within(search, most);
        TopPlans found = {.most = has_all ? most : astar_frontier(search),
                          .loopless = scope->loopless ? scope->task : NULL};
        Crop crop = {0};
        const bool is_whole = harvest_crop(search, found.most, &crop, work);
        found.graph = crop.graph;
        VECTOR_FREE(crop.originals);
        cost_graph_free(is_whole ? &top->graph : &found.graph);
        if (is_whole)
            *top = found;
        if (!is_whole || has_all || has_plans(top, wanted, work))
            break;
    }
    *least = least_cost_in(order.search);
    return !work->failed;
}

static bool cheapest_loopless(OptimalEngine *engine, const NormalScope *scope, Cost most,
                              Existence *best, Cost *least, Work *work) {
    TopPlans top = {0};
    const bool done = optimal_top(engine, scope, most, 1, &top, least, work);
    CheapestCursor cursor = cheapest_cursor_new(&top);
    const Plan *plan = done ? cheapest_cursor_next(&cursor, work) : NULL;
    if ((best->exists = plan != NULL))
        plan_set(&best->plan, steps_of(plan));
    cheapest_cursor_free(&cursor);
    cost_graph_free(&top.graph);
    return !work->failed;
}

bool optimal_cheapest(OptimalEngine *engine, const NormalScope *scope, Cost most, Existence *best,
                      Cost *least, Work *work) {
    if (scope->loopless)
        return cheapest_loopless(engine, scope, most, best, least, work);
    most = bound_of(scope, most);
    SearchOrder order = {engine, scope, MEASURE_COST, .boldest = SEARCH_PRUNED};
    const bool done = advance(&order, most, 0, work);
    *least = least_cost_in(order.search);
    if ((best->exists = done && order.search->goals.count && *least <= most))
        astar_way_to(order.search, order.search->goals.items[0], &best->plan);
    return done;
}

static bool take_crop(const SearchOrder *order, Cost most, Work *work) {
    OptimalEngine *engine = order->engine;
    if (engine->cropped != order->search)
        crop_free(&engine->crop);
    engine->cropped = order->search;
    return harvest_crop(order->search, most, &engine->crop, work);
}

bool optimal_longest(OptimalEngine *engine, const NormalScope *scope, uint32_t *steps, Work *work) {
    const Cost most = scope->max_cost;
    SearchOrder order = {engine, scope, MEASURE_COST, .boldest = SEARCH_REDUCED};
    /* Free loops often show long before the search is through. */
    for (size_t expansions = 0; advance(&order, most, expansions, work) &&
                                take_crop(&order, most, work) &&
                                cost_graph_longest(&engine->crop.graph, most, steps, work) &&
                                *steps != UINT32_MAX && !engine->crop.is_whole;)
        expansions = GROWTH_PER_LOOP_TEST * order.search->expansions + 1;
    return !work->failed;
}

bool optimal_circuit(OptimalEngine *engine, const NormalScope *scope, Budget *whole,
                     Circuit **circuit, Work *work) {
    NormalScope *limited = normal_scope_new(scope->task, normal_scope_limits(scope));
    const bool by_cost = scope->max_cost != NO_COST_BOUND;
    SearchOrder order = {engine, limited, by_cost ? MEASURE_COST : MEASURE_LENGTH,
                         .boldest = SEARCH_REDUCED};
    const Cost most = by_cost ? scope->max_cost : scope->plans.horizon;
    const bool has_all = advance(&order, most, SIZE_MAX, work);
    normal_scope_free(limited);
    Work harvesting = {.budget = whole, .error = work->error};
    const bool done =
        has_all && take_crop(&order, most, &harvesting) &&
        harvest_circuit(order.search, &engine->crop, scope->plans.horizon, circuit, &harvesting);
    if (has_all)
        crop_free(&engine->crop);
    return done;
}
