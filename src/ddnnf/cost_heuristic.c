#include "ddnnf/cost_heuristic.h"

#include "ddnnf/eager.h"
#include "task/state.h"

#include <math.h>

/* Work is counted in the time of one lookup in a pattern database. */
enum {
    SUCCESSOR_WORK = 40,
    RELAXED_OPERATOR_WORK = 4,
    UNTUNED_WORK = 100000, /* most searches end before any pattern would be built */
    TUNING_PERCENT = 50,   /* of the searches' work */
    SAMPLING_PERCENT = 10, /* of the states, those that the patterns are tried on */
    TRIAL_PERCENT = 4,     /* of the work, for LM-cut while it does not pay */
    TRIALS_REMEMBERED = 32,
    MOST_DOUBLINGS = 8, /* that one estimate is taken to save */
    EAGER_ROUNDS = 8,
};

static Cost common_divisor(Cost a, Cost b) {
    return b ? common_divisor(b, a % b) : a;
}

/* So that no relaxed plan overflows. */
static Cost find_unit(const Task *task, const RelaxedTask *relaxed) {
    Cost divisor = 0, dearest = 0;
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Cost cost = task->operators[id].cost;
        divisor = common_divisor(cost, divisor);
        dearest = cost > dearest ? cost : dearest;
    }
    const Cost least = dearest / (INT32_MAX / ((Cost)relaxed->atom_count + 1)) + 1;
    return divisor > least ? divisor : least;
}

CostHeuristic *cost_heuristic_new(const PrunedTask *pruned) {
    const Task *task = pruned->fd_task->task;
    RelaxedTask *relaxed = relaxed_task_new(task, pruned->usable, true);
    CostHeuristic *heuristic = NEW(CostHeuristic);
    *heuristic = (CostHeuristic){.pruned = pruned,
                                 .unit = find_unit(task, relaxed),
                                 .version = 1,
                                 .eager_rounds = is_eager() ? EAGER_ROUNDS : 0,
                                 .relaxed = relaxed,
                                 .lmcut = lmcut_new(relaxed),
                                 .facts = state_copy(task, task->initial_state),
                                 .value_set = bitset_new(pruned->fd_task->layout->fact_of.count)};
    for (OperatorId id = 0; id < task->operator_count; id++)
        heuristic->lmcut->full_costs[id] = (uint32_t)(task->operators[id].cost / heuristic->unit);
    heuristic->partitions = cost_partitions_new(pruned, heuristic->lmcut->full_costs);
    VECTOR_PUSH(heuristic->cuts, NULL);
    return heuristic;
}

void cost_heuristic_free(CostHeuristic *heuristic) {
    if (!heuristic)
        return;
    cost_partitions_free(&heuristic->partitions);
    lmcut_free(heuristic->lmcut);
    relaxed_task_free(heuristic->relaxed);
    VECTOR_FREE(heuristic->cuts);
    free(heuristic->facts);
    free(heuristic->value_set);
    free(heuristic);
}

static Cost scaled_up(const CostHeuristic *heuristic, uint32_t bound) {
    return bound == HMAX_INFINITE ? COST_DEAD_END : bound * heuristic->unit;
}

Cost cost_heuristic_pdbs(CostHeuristic *heuristic, const StateView *view) {
    const PrunedTask *pruned = heuristic->pruned;
    heuristic->work += heuristic->partitions.lookups;
    if (h2_dead_end(&pruned->mutexes, pruned->fd_task->layout, view->values, heuristic->value_set))
        return COST_DEAD_END;
    return scaled_up(heuristic, cost_partitions_estimate(&heuristic->partitions, view->values));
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
static bool cuts_pay(const CostHeuristic *heuristic) {
    const CutRecord *record = &heuristic->record;
    const double usual_work = (double)(SUCCESSOR_WORK + heuristic->partitions.lookups);
    return heuristic->work <= UNTUNED_WORK ||
           record->gain > record->doubling_cost * log2(1 + record->work / (3 * usual_work));
}

Cost cost_heuristic_lmcut(CostHeuristic *heuristic, const StateView *view, InheritedCuts *cuts,
                          Budget *budget) {
    CutRecord *record = &heuristic->record;
    const InheritedCuts inherited = *cuts;
    *cuts = (InheritedCuts){0};
    const bool is_trial = !cuts_pay(heuristic);
    if (is_trial && record->trial_work > heuristic->work / 100 * TRIAL_PERCENT)
        return 0;
    layout_facts(heuristic->pruned->fd_task->layout, view->packed, heuristic->facts);
    lmcut_begin(heuristic->lmcut, heuristic->facts, heuristic->cuts.items + inherited.first,
                inherited.step);
    const size_t cuts_before = heuristic->lmcut->cuts.count;
    const Cost bound = scaled_up(heuristic, lmcut_finish(heuristic->lmcut, HMAX_INFINITE, budget));
    const size_t size = heuristic->relaxed->operators.count + heuristic->relaxed->atom_count;
    const size_t work = size * (RELAXED_OPERATOR_WORK + heuristic->lmcut->cuts.count - cuts_before);
    heuristic->work += work;
    record->trial_work += is_trial ? work : 0;
    /* Without an inheritance it takes longer than it would in steady use. */
    record->work +=
        ((double)(inherited.first ? work : size * (RELAXED_OPERATOR_WORK + 1)) - record->work) /
        TRIALS_REMEMBERED;
    const double gain = (double)bound - (double)cost_heuristic_pdbs(heuristic, view);
    record->gain += (fmin(fmax(gain, 0), MOST_DOUBLINGS * record->doubling_cost) - record->gain) /
                    TRIALS_REMEMBERED;
    if (bound != COST_DEAD_END)
        keep_cuts(heuristic, cuts, budget);
    return bound;
}

/* A search may stay at one cost for several doublings. */
static void note_progress(CostHeuristic *heuristic, Cost frontier) {
    CutRecord *record = &heuristic->record;
    record->expansions++;
    if (record->expansions & (record->expansions - 1))
        return;
    const Cost rise =
        frontier > record->frontier && record->expansions > 1 ? frontier - record->frontier : 0;
    record->doubling_cost =
        fmax((record->doubling_cost + (double)rise) / 2, (double)heuristic->unit / MOST_DOUBLINGS);
    record->frontier = frontier;
}

void cost_heuristic_note_expansion(CostHeuristic *heuristic, const StateView *view, Cost frontier,
                                   size_t successors, Budget *budget) {
    CostPartitions *partitions = &heuristic->partitions;
    note_progress(heuristic, frontier);
    heuristic->work += (successors + 1) * SUCCESSOR_WORK;
    if (!partitions->rounds || random_below(&partitions->random, 100) < SAMPLING_PERCENT)
        cost_partitions_show(partitions, view->values);
    if (partitions->rounds < heuristic->eager_rounds ||
        (heuristic->work > UNTUNED_WORK &&
         heuristic->work / 100 * TUNING_PERCENT > partitions->work))
        heuristic->version += cost_partitions_improve(partitions, budget);
}
