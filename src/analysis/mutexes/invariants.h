/* What holds in all reachable states: pairs of facts that exclude each other, groups of such facts,
 * and operators that no plan can use. All of it is sound, and none of it need be complete. */
#pragma once

#include "analysis/mutexes/h2_table.h"

/* At most one of the facts is true in any reachable state. */
typedef struct {
    IdVector facts;   /* sorted, basic */
    bool exactly_one; /* and one of them always is */
} MutexGroup;

typedef struct {
    /* Row f, of row_words words, holds the facts that are never true together with f. A fact that
     * is never true excludes itself. NULL where the task is too large for the table. */
    Word *exclusions;
    size_t row_words;
    /* Groups of two or more facts. They may overlap, and need not cover every excluded pair. */
    VECTOR(MutexGroup) groups;
    Word *useless_operators; /* in no plan of any length */
    bool unsolvable;         /* the goal is proved unreachable */
    PairClosure *closure;    /* while they are unfinished */
} Invariants;

/* They start as {0}. If the budget ends, the next call goes on from there. */
MUST_CHECK bool invariants_infer(const Task *task, Budget *budget, Invariants *invariants,
                                 Error *error);
void invariants_free(Invariants *invariants);
/* The last part of invariants_infer: fills `groups` from the exclusions and useless operators. */
MUST_CHECK bool mutex_groups_find(const Task *task, Budget *budget, Invariants *invariants,
                                  Error *error);

static inline bool invariants_exclude(const Invariants *invariants, FactId a, FactId b) {
    return invariants->exclusions &&
           bitset_has(invariants->exclusions + a * invariants->row_words, b);
}

static inline bool invariants_exclude_any(const Invariants *invariants, IdList facts, FactId fact) {
    VECTOR_EACH (other, facts)
        if (invariants_exclude(invariants, *other, fact))
            return true;
    return false;
}
