#include "ddnnf/compile/heuristics.h"

/* With fewer operators, more facts are constant and the layout changes, and the clashes with it. */
enum { MOST_LAYOUTS = 3, NOTABLE_PERCENT = 3 };

static bool find_dynamics(Heuristics *heuristics, const Task *task, const Invariants *invariants,
                          Word *usable, bool thorough, Budget *budget, Error *error) {
    const size_t words = bitset_words(task->operator_count);
    for (int layouts = 1;; layouts++) {
        const size_t before = bitset_count(usable, words);
        heuristics->fd_task = fd_task_new(task, invariants, usable, budget, error);
        if (!heuristics->fd_task || !thorough)
            return heuristics->fd_task != NULL;
        if (!h2_mutexes_find(heuristics->fd_task, usable, budget, &heuristics->mutexes, error))
            return false;
        if (layouts == MOST_LAYOUTS ||
            100 * (before - bitset_count(usable, words)) <= NOTABLE_PERCENT * before)
            break;
        h2_mutexes_free(&heuristics->mutexes);
        fd_task_free(heuristics->fd_task);
    }
    size_t kept = 0;
    VECTOR_EACH (action, heuristics->fd_task->actions)
        if (bitset_has(usable, action->id))
            heuristics->fd_task->actions.items[kept++] = *action;
    heuristics->fd_task->actions.count = kept;
    return true;
}

Heuristics *heuristics_new(const Task *task, const Invariants *invariants, Word *usable,
                           bool thorough, Budget *budget, Error *error) {
    Heuristics *heuristics = NEW(Heuristics);
    bool ready = find_dynamics(heuristics, task, invariants, usable, thorough, budget, error);
    if (ready)
        heuristics->tree = successor_generator_build(heuristics->fd_task);
    if ((ready = ready && budget_poll(budget, error)))
        heuristics->landmark_count = landmark_count_new(heuristics->fd_task);
    if ((ready = ready && budget_poll(budget, error)) && thorough)
        heuristics->relaxation = relaxation_new(heuristics->fd_task);
    if (ready)
        return heuristics;
    heuristics_free(heuristics);
    return NULL;
}

void heuristics_free(Heuristics *heuristics) {
    if (!heuristics)
        return;
    VECTOR_EACH (partition, heuristics->partitions)
        partition_free(partition);
    VECTOR_FREE(heuristics->partitions);
    relaxation_free(heuristics->relaxation);
    h2_mutexes_free(&heuristics->mutexes);
    landmark_count_free(&heuristics->landmark_count);
    VECTOR_FREE(heuristics->tree);
    fd_task_free(heuristics->fd_task);
    free(heuristics);
}
