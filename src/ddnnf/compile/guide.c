#include "ddnnf/compile/guide.h"

/* With fewer operators, more facts are constant and the layout changes, and the clashes with it. */
enum { MOST_LAYOUTS = 3, NOTABLE_PERCENT = 3 };

static bool find_dynamics(Guide *guide, const Task *task, const Invariants *invariants,
                          Word *usable, bool thorough, Budget *budget, Error *error) {
    const size_t words = bitset_words(task->operator_count);
    for (int layouts = 1;; layouts++) {
        const size_t before = bitset_count(usable, words);
        guide->dynamics = dynamics_new(task, invariants, usable, budget, error);
        if (!guide->dynamics || !thorough)
            return guide->dynamics != NULL;
        if (!clashes_find(guide->dynamics, usable, budget, &guide->clashes, error))
            return false;
        if (layouts == MOST_LAYOUTS ||
            100 * (before - bitset_count(usable, words)) <= NOTABLE_PERCENT * before)
            break;
        clashes_free(&guide->clashes);
        dynamics_free(guide->dynamics);
    }
    size_t kept = 0;
    VECTOR_EACH (action, guide->dynamics->actions)
        if (bitset_has(usable, action->id))
            guide->dynamics->actions.items[kept++] = *action;
    guide->dynamics->actions.count = kept;
    return true;
}

Guide *guide_new(const Task *task, const Invariants *invariants, Word *usable, bool thorough,
                 Budget *budget, Error *error) {
    Guide *guide = NEW(Guide);
    bool ready = find_dynamics(guide, task, invariants, usable, thorough, budget, error);
    if (ready)
        guide->tree = action_tree_build(guide->dynamics);
    if ((ready = ready && budget_poll(budget, error)))
        guide->necessity = necessity_new(guide->dynamics);
    if ((ready = ready && budget_poll(budget, error)) && thorough)
        guide->relaxation = relaxation_new(guide->dynamics);
    if (ready)
        return guide;
    guide_free(guide);
    return NULL;
}

void guide_free(Guide *guide) {
    if (!guide)
        return;
    VECTOR_EACH (partition, guide->partitions)
        partition_free(partition);
    VECTOR_FREE(guide->partitions);
    relaxation_free(guide->relaxation);
    clashes_free(&guide->clashes);
    necessity_free(&guide->necessity);
    VECTOR_FREE(guide->tree);
    dynamics_free(guide->dynamics);
    free(guide);
}
