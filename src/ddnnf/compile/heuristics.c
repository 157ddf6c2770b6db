#include "ddnnf/compile/heuristics.h"

/* In STRIPS, pattern databases see all, and gain more from the time than LM-cut does. */
static bool is_strips(const Task *task) {
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (task->operators[id].effect_count)
            return false;
    return task->formula_count <= FORMULA_FALSE + 1 && !task->rule_count;
}

Heuristics *heuristics_new(Analysis *analysis, const Word *allowed, HeuristicEffort effort,
                           Budget *budget, Error *error) {
    const bool thorough = effort != HEURISTICS_QUICK;
    const Task *task = analysis_task(analysis);
    const Invariants *invariants = analysis_invariants(analysis, budget, error);
    if (!invariants)
        return NULL;
    PrunedTask *own = thorough && !allowed ? NULL : pruned_task_new(task, invariants, allowed);
    const PrunedTask *pruned = own ? own : analysis_pruned_task(analysis, budget, error);
    if (!pruned || (own && !pruned_task_complete(own, task, invariants, thorough, budget, error))) {
        pruned_task_free(own);
        return NULL;
    }
    Heuristics *heuristics = NEW(Heuristics);
    ticks_add(100 * pruned->fd_task->actions.count);
    *heuristics = (Heuristics){.pruned = pruned,
                               .fd_task = pruned->fd_task,
                               .own = own,
                               .effort = effort,
                               .landmark_count = landmark_count_new(pruned->fd_task)};
    if (effort == HEURISTICS_ALL || (thorough && !is_strips(task)))
        heuristics->relaxed = relaxed_task_new(task, pruned->usable, true);
    return heuristics;
}

void heuristics_free(Heuristics *heuristics) {
    if (!heuristics)
        return;
    VECTOR_FREE(heuristics->partitionings);
    relaxed_task_free(heuristics->relaxed);
    landmark_count_free(&heuristics->landmark_count);
    pruned_task_free(heuristics->own);
    free(heuristics);
}
