#include "ddnnf/compile/heuristics.h"

Heuristics *heuristics_new(Analysis *analysis, const Word *allowed, bool thorough, Budget *budget,
                           Error *error) {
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
    *heuristics = (Heuristics){.pruned = pruned,
                               .fd_task = pruned->fd_task,
                               .own = own,
                               .landmark_count = landmark_count_new(pruned->fd_task)};
    if (thorough)
        heuristics->relaxed = relaxed_task_new(task, pruned->usable, true);
    return heuristics;
}

void heuristics_free(Heuristics *heuristics) {
    if (!heuristics)
        return;
    VECTOR_FREE(heuristics->partitions);
    relaxed_task_free(heuristics->relaxed);
    landmark_count_free(&heuristics->landmark_count);
    pruned_task_free(heuristics->own);
    free(heuristics);
}
