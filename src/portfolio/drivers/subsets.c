#include "portfolio/drivers/subsets.h"

#include <string.h>

enum { MOST_SETS = 5 };

/* The set of all plans goes last: it holds tables that the others share. */
static void forget_oldest(Subsets *subsets) {
    const size_t oldest = subsets->recent.count > 1 && !subsets->recent.items[0].constraint_count;
    free(subsets->recent.items[oldest].key);
    planset_free(subsets->recent.items[oldest].set);
    VECTOR_REMOVE(subsets->recent, oldest);
}

/* Makes the set with the longest beginning of `key` the latest. */
static bool recall_beginning(Subsets *subsets, const char *key) {
    size_t best = SIZE_MAX, best_length = 0;
    for (size_t i = 0; i < subsets->recent.count; i++) {
        const size_t length = strlen(subsets->recent.items[i].key);
        if (length > best_length && strncmp(subsets->recent.items[i].key, key, length) == 0) {
            best = i;
            best_length = length;
        }
    }
    if (best == SIZE_MAX)
        return false;
    const Subset found = subsets->recent.items[best];
    VECTOR_REMOVE(subsets->recent, best);
    VECTOR_PUSH(subsets->recent, found);
    return true;
}

/* Makes the set of the first `count` constraints from `base`, which may be NULL, and keeps it. */
static bool add_set(Subsets *subsets, const Circuit *circuit, const Subset *base,
                    Constraints constraints, size_t count, Budget *budget, Error *error) {
    const size_t done = base ? base->constraint_count : 0;
    const Constraints rest = {count ? constraints.items + done : NULL, count - done};
    PlanSet *set;
    if (base ? !planset_narrow(base->set, rest, budget, &set, error)
             : !planset_new(circuit, rest, budget, &set, error))
        return false;
    char *key = scope_key((PlanScope){circuit->horizon, {constraints.items, count}});
    VECTOR_PUSH(subsets->recent, (Subset){key, count, set});
    if (subsets->recent.count > MOST_SETS)
        forget_oldest(subsets);
    return true;
}

bool subsets_get(Subsets *subsets, const Circuit *circuit, Constraints constraints, Budget *budget,
                 PlanSet **set, Error *error) {
    char *key = scope_key((PlanScope){circuit->horizon, constraints});
    const Subset *base = recall_beginning(subsets, key) ? &VECTOR_LAST(subsets->recent) : NULL;
    free(key);
    /* The last constraint is often only being asked, and the next question has another. */
    for (size_t count = constraints.count ? constraints.count - 1 : 0; count <= constraints.count;
         count++) {
        if (base && base->constraint_count >= count)
            continue;
        if (!add_set(subsets, circuit, base, constraints, count, budget, error))
            return false;
        base = &VECTOR_LAST(subsets->recent);
    }
    *set = VECTOR_LAST(subsets->recent).set;
    return true;
}

void subsets_clear(Subsets *subsets) {
    while (subsets->recent.count)
        forget_oldest(subsets);
    VECTOR_FREE(subsets->recent);
}
