#include "ddnnf/costs/estimator.h"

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

Estimator *estimator_new(const PrunedTask *pruned) {
    const Task *task = pruned->fd_task->task;
    RelaxedTask *relaxed = relaxed_task_new(task, pruned->usable, true);
    Estimator *estimator = NEW(Estimator);
    *estimator = (Estimator){.pruned = pruned,
                             .unit = find_unit(task, relaxed),
                             .version = 1,
                             .eager_rounds = is_eager() ? EAGER_ROUNDS : 0,
                             .relaxed = relaxed,
                             .lmcut = lmcut_new(relaxed),
                             .facts = state_copy(task, task->initial_state),
                             .value_set = bitset_new(pruned->fd_task->layout->fact_of.count)};
    for (OperatorId id = 0; id < task->operator_count; id++)
        estimator->lmcut->full_costs[id] = (uint32_t)(task->operators[id].cost / estimator->unit);
    estimator->partitions = cost_partitions_new(pruned, estimator->lmcut->full_costs);
    VECTOR_PUSH(estimator->cuts, NULL);
    return estimator;
}

void estimator_free(Estimator *estimator) {
    if (!estimator)
        return;
    cost_partitions_free(&estimator->partitions);
    lmcut_free(estimator->lmcut);
    relaxed_task_free(estimator->relaxed);
    VECTOR_FREE(estimator->cuts);
    free(estimator->facts);
    free(estimator->value_set);
    free(estimator);
}

static Cost scaled_up(const Estimator *estimator, uint32_t bound) {
    return bound == HMAX_INFINITE ? COST_DEAD_END : bound * estimator->unit;
}

Cost estimator_look_up(Estimator *estimator, const StateView *view) {
    const PrunedTask *pruned = estimator->pruned;
    estimator->work += estimator->partitions.lookups;
    if (h2_dead_end(&pruned->mutexes, pruned->fd_task->layout, view->values, estimator->value_set))
        return COST_DEAD_END;
    return scaled_up(estimator, cost_partitions_estimate(&estimator->partitions, view->values));
}

static void keep_cuts(Estimator *estimator, Inheritance *cuts, Budget *budget) {
    const size_t first = estimator->cuts.count, end = first + estimator->lmcut->cuts.count + 1;
    Error ignored = {0};
    if (end < NO_ID && VECTOR_TRY_RESERVE(estimator->cuts, end, budget, &ignored)) {
        VECTOR_EACH (cut, estimator->lmcut->cuts)
            VECTOR_PUSH(estimator->cuts, *cut);
        VECTOR_PUSH(estimator->cuts, NULL);
        cuts->first = (uint32_t)first;
    }
    error_clear(&ignored);
}

/* A heuristic that is higher by the cost over which the search doubles would halve the search. */
static bool cuts_pay(const Estimator *estimator) {
    const CutRecord *record = &estimator->record;
    const double usual_work = (double)(SUCCESSOR_WORK + estimator->partitions.lookups);
    return estimator->work <= UNTUNED_WORK ||
           record->gain > record->doubling_cost * log2(1 + record->work / (3 * usual_work));
}

Cost estimator_cut(Estimator *estimator, const StateView *view, Inheritance *cuts, Budget *budget) {
    CutRecord *record = &estimator->record;
    const Inheritance inherited = *cuts;
    *cuts = (Inheritance){0};
    const bool is_trial = !cuts_pay(estimator);
    if (is_trial && record->trial_work > estimator->work / 100 * TRIAL_PERCENT)
        return 0;
    layout_facts(estimator->pruned->fd_task->layout, view->packed, estimator->facts);
    lmcut_begin(estimator->lmcut, estimator->facts, estimator->cuts.items + inherited.first,
                inherited.step);
    const size_t cuts_before = estimator->lmcut->cuts.count;
    const Cost bound = scaled_up(estimator, lmcut_finish(estimator->lmcut, HMAX_INFINITE, budget));
    const size_t size = estimator->relaxed->operators.count + estimator->relaxed->atom_count;
    const size_t work = size * (RELAXED_OPERATOR_WORK + estimator->lmcut->cuts.count - cuts_before);
    estimator->work += work;
    record->trial_work += is_trial ? work : 0;
    /* Without an inheritance it takes longer than it would in steady use. */
    record->work +=
        ((double)(inherited.first ? work : size * (RELAXED_OPERATOR_WORK + 1)) - record->work) /
        TRIALS_REMEMBERED;
    const double gain = (double)bound - (double)estimator_look_up(estimator, view);
    record->gain += (fmin(fmax(gain, 0), MOST_DOUBLINGS * record->doubling_cost) - record->gain) /
                    TRIALS_REMEMBERED;
    if (bound != COST_DEAD_END)
        keep_cuts(estimator, cuts, budget);
    return bound;
}

/* A search may stay at one cost for several doublings. */
static void note_progress(Estimator *estimator, Cost frontier) {
    CutRecord *record = &estimator->record;
    record->expansions++;
    if (record->expansions & (record->expansions - 1))
        return;
    const Cost rise =
        frontier > record->frontier && record->expansions > 1 ? frontier - record->frontier : 0;
    record->doubling_cost =
        fmax((record->doubling_cost + (double)rise) / 2, (double)estimator->unit / MOST_DOUBLINGS);
    record->frontier = frontier;
}

void estimator_note(Estimator *estimator, const StateView *view, Cost frontier, size_t successors,
                    Budget *budget) {
    CostPartitions *partitions = &estimator->partitions;
    note_progress(estimator, frontier);
    estimator->work += (successors + 1) * SUCCESSOR_WORK;
    if (!partitions->rounds || random_below(&partitions->random, 100) < SAMPLING_PERCENT)
        cost_partitions_show(partitions, view->values);
    if (partitions->rounds < estimator->eager_rounds ||
        (estimator->work > UNTUNED_WORK &&
         estimator->work / 100 * TUNING_PERCENT > partitions->work))
        estimator->version += cost_partitions_improve(partitions, budget);
}
