#include "analysis/finite_domain/pruned_task.h"

PrunedTask *pruned_task_new(const Task *task, const Invariants *invariants, const Word *allowed) {
    const size_t words = bitset_words(task->operator_count);
    PrunedTask *pruned = NEW(PrunedTask);
    pruned->usable = bitset_new_full(task->operator_count);
    bitset_subtract(pruned->usable, invariants->useless_operators, words);
    if (allowed)
        bitset_intersect(pruned->usable, allowed, words);
    return pruned;
}

bool pruned_task_complete(PrunedTask *pruned, const Task *task, const Invariants *invariants,
                          bool with_h2, Budget *budget, Error *error) {
    if (!pruned->fd_task &&
        !(pruned->fd_task = fd_task_new(task, invariants, pruned->usable, budget, error)))
        return false;
    if (with_h2 &&
        !h2_mutexes_find(pruned->fd_task, pruned->usable, budget, &pruned->mutexes, error))
        return false;
    ticks_add(150 * pruned->fd_task->actions.count);
    size_t kept = 0;
    VECTOR_EACH (action, pruned->fd_task->actions)
        if (bitset_has(pruned->usable, action->id))
            pruned->fd_task->actions.items[kept++] = *action;
    pruned->fd_task->actions.count = kept;
    pruned->successor_generator = successor_generator_build(pruned->fd_task);
    return true;
}

void pruned_task_free(PrunedTask *pruned) {
    if (!pruned)
        return;
    free(pruned->usable);
    h2_mutexes_free(&pruned->mutexes);
    successor_generator_free(&pruned->successor_generator);
    fd_task_free(pruned->fd_task);
    free(pruned);
}
