#include "analysis/finite_domain/pruned_task.h"

/* With fewer operators, more facts are constant and the layout changes, and the mutexes with it. */
enum { MOST_LAYOUTS = 3, NOTABLE_PERCENT = 3 };

static bool translate(PrunedTask *pruned, const Task *task, const Invariants *invariants,
                      bool with_h2, Budget *budget, Error *error) {
    const size_t words = bitset_words(task->operator_count);
    for (int layouts = 1;; layouts++) {
        const size_t before = bitset_count(pruned->usable, words);
        pruned->fd_task = fd_task_new(task, invariants, pruned->usable, budget, error);
        if (!pruned->fd_task || !with_h2)
            return pruned->fd_task != NULL;
        if (!h2_mutexes_find(pruned->fd_task, pruned->usable, budget, &pruned->mutexes, error))
            return false;
        if (layouts == MOST_LAYOUTS ||
            100 * (before - bitset_count(pruned->usable, words)) <= NOTABLE_PERCENT * before)
            break;
        h2_mutexes_free(&pruned->mutexes);
        fd_task_free(pruned->fd_task);
    }
    size_t kept = 0;
    VECTOR_EACH (action, pruned->fd_task->actions)
        if (bitset_has(pruned->usable, action->id))
            pruned->fd_task->actions.items[kept++] = *action;
    pruned->fd_task->actions.count = kept;
    return true;
}

PrunedTask *pruned_task_new(const Task *task, const Invariants *invariants, const Word *allowed,
                            bool with_h2, Budget *budget, Error *error) {
    const size_t words = bitset_words(task->operator_count);
    PrunedTask *pruned = NEW(PrunedTask);
    pruned->usable = bitset_new_full(task->operator_count);
    bitset_subtract(pruned->usable, invariants->useless_operators, words);
    if (allowed)
        bitset_intersect(pruned->usable, allowed, words);
    if (!translate(pruned, task, invariants, with_h2, budget, error)) {
        pruned_task_free(pruned);
        return NULL;
    }
    pruned->successor_generator = successor_generator_build(pruned->fd_task);
    return pruned;
}

void pruned_task_free(PrunedTask *pruned) {
    if (!pruned)
        return;
    free(pruned->usable);
    h2_mutexes_free(&pruned->mutexes);
    VECTOR_FREE(pruned->successor_generator);
    fd_task_free(pruned->fd_task);
    free(pruned);
}
