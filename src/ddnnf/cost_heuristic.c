#include "ddnnf/cost_heuristic.h"

#include "ddnnf/eager.h"
#include "task/state.h"

#include <math.h>

enum {
    UNTUNED_TICKS = 1000000, /* most searches end before any pattern would be built */
    RECENT_STATES = 256,
    SAMPLING_STRIDE = 7, /* one of so many expanded states becomes a recent one */
    /* In the tables' unit the frontier starts below this, and may grow to four times as much. */
    FRONTIER_UNITS = MOST_PDB_DISTANCE / 8,
    MOST_DOUBLINGS = 8, /* that one estimate is taken to save */
    EAGER_TUNINGS = 3,
    H2_TESTS_PER_DEAD_END = 64, /* that are worth it */
};
static const double TUNING_SHARE = 0.25;
static const double SAVING_BELIEVED = 0.3; /* of what the estimate in lmcut_saving promises */

/* So that no relaxed plan overflows. */
static Cost find_unit(const Task *task, const RelaxedTask *relaxed) {
    Cost divisor = 0, dearest = 0;
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Cost cost = task->operators[id].cost;
        divisor = greatest_common_divisor(cost, divisor);
        dearest = cost > dearest ? cost : dearest;
    }
    const Cost least = dearest / (INT32_MAX / ((Cost)relaxed->atom_count + 1)) + 1;
    return divisor > least ? divisor : least;
}

static CostHeuristic *heuristic_new(const PrunedTask *pruned, Measure measure, Word *counted) {
    const Task *task = pruned->fd_task->task;
    RelaxedTask *relaxed = relaxed_task_new(task, pruned->usable, true);
    CostHeuristic *heuristic = NEW(CostHeuristic);
    *heuristic = (CostHeuristic){
        .pruned = pruned,
        .measure = measure,
        .unit = measure == MEASURE_COST ? find_unit(task, relaxed) : 1,
        .version = 1,
        .recent_states = NEW_ARRAY(Value, RECENT_STATES * pruned->fd_task->layout->variables.count),
        .values = NEW_ARRAY(Column, pruned->fd_task->layout->variables.count),
        .relaxed = relaxed,
        .lmcut = lmcut_new(relaxed),
        .facts = state_copy(task, task->initial_state),
        .value_set = bitset_new(pruned->fd_task->layout->fact_of.count)};
    heuristic->counted = counted;
    for (OperatorId id = 0; id < task->operator_count; id++)
        heuristic->lmcut->full_costs[id] =
            (uint32_t)(cost_heuristic_weight(heuristic, id) / heuristic->unit);
    heuristic->doubling_cost = (double)heuristic->unit / MOST_DOUBLINGS;
    VECTOR_PUSH(heuristic->cuts, NULL);
    return heuristic;
}

CostHeuristic *cost_heuristic_new(const PrunedTask *pruned, Measure measure) {
    return heuristic_new(pruned, measure, NULL);
}

CostHeuristic *cost_heuristic_counting(const PrunedTask *pruned, Word *counted) {
    return heuristic_new(pruned, MEASURE_LENGTH, counted);
}

void cost_heuristic_free(CostHeuristic *heuristic) {
    if (!heuristic)
        return;
    tuner_free(heuristic->tuner);
    VECTOR_FREE(heuristic->partitionings);
    free(heuristic->recent_states);
    free(heuristic->values);
    VECTOR_FREE(heuristic->places);
    lmcut_free(heuristic->lmcut);
    relaxed_task_free(heuristic->relaxed);
    VECTOR_FREE(heuristic->cuts);
    free(heuristic->counted);
    free(heuristic->facts);
    free(heuristic->value_set);
    free(heuristic);
}

/* ---- Estimates ---- */

static Cost cost_of(const CostHeuristic *heuristic, Estimate bound) {
    return bound == ESTIMATE_DEAD_END ? COST_DEAD_END : bound * heuristic->pdb_unit;
}

/* The test is slow, and the pattern databases soon know most of what it knows. */
static bool is_h2_dead_end(CostHeuristic *heuristic, const StateView *view) {
    const PrunedTask *pruned = heuristic->pruned;
    if (heuristic->h2_tests > H2_TESTS_PER_DEAD_END * (heuristic->h2_dead_ends + 1) +
                                  heuristic->expansions / H2_TESTS_PER_DEAD_END)
        return false;
    const bool is_dead_end =
        h2_dead_end(&pruned->mutexes, pruned->fd_task->layout, view->values, heuristic->value_set);
    heuristic->h2_tests++;
    heuristic->h2_dead_ends += is_dead_end;
    return is_dead_end;
}

Cost cost_heuristic_pdbs(CostHeuristic *heuristic, const StateView *view) {
    const Estimate bound = is_h2_dead_end(heuristic, view)
                               ? ESTIMATE_DEAD_END
                               : pdb_tables_estimate(heuristic->partitionings.items,
                                                     heuristic->partitionings.count, view->values);
    return cost_of(heuristic, bound);
}

void cost_heuristic_pdbs_of_many(CostHeuristic *heuristic, const Word *packed, size_t count,
                                 Cost *bounds) {
    const StateLayout *layout = heuristic->pruned->fd_task->layout;
    memset(bounds, 0, count * sizeof *bounds);
    if (!count || !heuristic->partitionings.count)
        return;
    state_columns(layout, packed, count, heuristic->values);
    LaneEstimates lookup = {.layout = layout, .values = (const Column *)heuristic->values};
    Estimate best[LANE_COUNT] = {0};
    VECTOR_EACH (tables, heuristic->partitionings) {
        lookup.tables = tables;
        lookup.places = VECTOR_RESERVE(heuristic->places, tables->table_count);
        pdb_tables_evaluate(&lookup, count);
        for (size_t lane = 0; lane < count; lane++)
            best[lane] = estimate_max(best[lane], lookup.estimates[lane]);
    }
    for (size_t lane = 0; lane < count; lane++)
        bounds[lane] = cost_of(heuristic, best[lane]);
}

static void keep_cuts(CostHeuristic *heuristic, InheritedCuts *cuts, Budget *budget) {
    const size_t first = heuristic->cuts.count, end = first + heuristic->lmcut->cuts.count + 1;
    Error ignored = {0};
    if (end < NO_ID && VECTOR_TRY_RESERVE(heuristic->cuts, end, budget, &ignored)) {
        VECTOR_EACH (cut, heuristic->lmcut->cuts)
            VECTOR_PUSH(heuristic->cuts, *cut);
        VECTOR_PUSH(heuristic->cuts, NULL);
        cuts->first = (uint32_t)first;
    }
    error_clear(&ignored);
}

/* A heuristic that is higher by the cost over which the search doubles would halve the search. */
static double lmcut_saving(const CostHeuristic *heuristic) {
    const double ticks_per_state =
        fmax(0, (double)(heuristic->search_ticks - heuristic->lmcut_ticks)) /
        (double)(heuristic->expansions + 1);
    return SAVING_BELIEVED * ticks_per_state *
           (exp2(heuristic->lmcut_policy.benefit / heuristic->doubling_cost) - 1);
}

Cost cost_heuristic_lmcut(CostHeuristic *heuristic, const StateView *view, InheritedCuts *cuts,
                          Budget *budget) {
    const InheritedCuts inherited = *cuts;
    *cuts = (InheritedCuts){0};
    if (is_h2_dead_end(heuristic, view))
        return COST_DEAD_END;
    if (heuristic->search_ticks > UNTUNED_TICKS &&
        !lmcut_policy_wants(&heuristic->lmcut_policy, lmcut_saving(heuristic),
                            heuristic->search_ticks))
        return 0;
    const FdTask *fd_task = heuristic->pruned->fd_task;
    if (!fd_task->reads_facts)
        layout_facts(fd_task->layout, view->packed, heuristic->facts);
    LmCutTally tally = {0};
    const uint32_t units = lmcut_evaluate(
        heuristic->lmcut, fd_task->reads_facts ? view->facts : heuristic->facts,
        heuristic->cuts.items + inherited.first, inherited.step, HMAX_INFINITE, &tally, budget);
    const Cost bound = units == HMAX_INFINITE ? COST_DEAD_END : units * heuristic->unit;
    const double gain = (double)bound - (double)cost_heuristic_pdbs(heuristic, view);
    tally.benefit = fmin(fmax(gain, 0), MOST_DOUBLINGS * heuristic->doubling_cost);
    lmcut_policy_record(&heuristic->lmcut_policy, &tally);
    heuristic->lmcut_ticks += tally.ticks;
    if (bound != COST_DEAD_END)
        keep_cuts(heuristic, cuts, budget);
    return bound;
}

Cost cost_heuristic_inherited(const CostHeuristic *heuristic, InheritedCuts cuts) {
    Cost units = 0;
    for (const Cut *const *cut = heuristic->cuts.items + cuts.first; *cut; cut++) {
        ticks_add(15);
        if (ids_find((*cut)->operators, (*cut)->count, cuts.step) == SIZE_MAX)
            units += (*cut)->cost;
    }
    return units * heuristic->unit;
}

/* ---- Tuning ---- */

/* A search may stay at one cost for several doublings. */
static void note_doubling(CostHeuristic *heuristic, Cost frontier) {
    const Cost rise = frontier > heuristic->last_frontier && heuristic->expansions > 1
                          ? frontier - heuristic->last_frontier
                          : 0;
    heuristic->doubling_cost = fmax((heuristic->doubling_cost + (double)rise) / 2,
                                    (double)heuristic->unit / MOST_DOUBLINGS);
    heuristic->last_frontier = frontier;
}

static void start_tuner(CostHeuristic *heuristic, Cost frontier) {
    const FdTask *fd_task = heuristic->pruned->fd_task;
    heuristic->pdb_unit = heuristic->unit * (1 + frontier / heuristic->unit / FRONTIER_UNITS);
    IdVector costs = {0};
    VECTOR_EACH (action, fd_task->actions) {
        const Cost cost = cost_heuristic_weight(heuristic, action->id) / heuristic->pdb_unit;
        VECTOR_PUSH(costs, (uint32_t)(cost < MOST_PDB_DISTANCE ? cost : MOST_PDB_DISTANCE));
    }
    tuner_free(heuristic->tuner);
    heuristic->partitionings.count = 0;
    heuristic->tuner = tuner_new(fd_task, &heuristic->pruned->mutexes, costs.items);
    VECTOR_FREE(costs);
}

/* No state needs an estimate much above the frontier to be put off. */
static void show_recent_states(CostHeuristic *heuristic, Cost frontier) {
    const size_t variables = heuristic->pruned->fd_task->layout->variables.count;
    const Ticks begun = ticks_now();
    const Estimate allowed = estimate_of((uint32_t)(frontier / heuristic->pdb_unit) +
                                         (uint32_t)heuristic->tuner->diversifier.step_cost);
    SampleVector samples = {0};
    for (size_t i = 0; i < heuristic->recent_count && i < RECENT_STATES; i++)
        VECTOR_PUSH(samples, (Sample){mem_copy(heuristic->recent_states + i * variables, variables,
                                               sizeof(Value)),
                                      .allowed = allowed});
    ticks_add(samples.count * (50 + variables));
    tuner_set_samples(heuristic->tuner, &samples, begun, heuristic->search_ticks);
}

static void tune(CostHeuristic *heuristic, Cost frontier, bool eagerly, Budget *budget) {
    if (!heuristic->tuner || frontier / heuristic->pdb_unit > 4 * (Cost)FRONTIER_UNITS)
        start_tuner(heuristic, frontier);
    Tuner *tuner = heuristic->tuner;
    if (eagerly) {
        show_recent_states(heuristic, frontier);
        tuner_try_all(tuner, budget);
        heuristic->version++;
    }
    Error ignored = {0};
    while (!eagerly && tuner_is_due(tuner, heuristic->search_ticks, TUNING_SHARE) &&
           budget_poll(budget, &ignored)) {
        if (tuner_samples_wanted(tuner, heuristic->search_ticks))
            show_recent_states(heuristic, frontier);
        heuristic->version += tuner_step(tuner, budget);
    }
    error_clear(&ignored);
    diversifier_publish(&tuner->diversifier, &heuristic->partitionings);
}

void cost_heuristic_note_expansion(CostHeuristic *heuristic, const StateView *view, Cost frontier) {
    const size_t variables = heuristic->pruned->fd_task->layout->variables.count;
    const size_t expansions = ++heuristic->expansions;
    if (!(expansions & (expansions - 1)))
        note_doubling(heuristic, frontier);
    if (expansions <= RECENT_STATES || expansions % SAMPLING_STRIDE == 0)
        memcpy(heuristic->recent_states + heuristic->recent_count++ % RECENT_STATES * variables,
               view->values, variables * sizeof(Value));
}

void cost_heuristic_note_search(CostHeuristic *heuristic, Ticks ticks, Cost frontier,
                                Budget *budget) {
    heuristic->search_ticks += ticks;
    const bool eagerly = heuristic->version <= EAGER_TUNINGS && is_eager();
    if (heuristic->recent_count && (eagerly || heuristic->search_ticks > UNTUNED_TICKS))
        tune(heuristic, frontier, eagerly, budget);
}
