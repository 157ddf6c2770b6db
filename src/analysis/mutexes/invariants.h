/* What holds in all reachable states: pairs of facts that exclude each other, groups of such facts,
 * and operators that no plan can use. All of it is sound, and none of it need be complete. */
#pragma once

#include "analysis/finite_domain/fluent_domains.h"
#include "analysis/mutexes/h2_table.h"

/* At most one of the facts is true in any reachable state. */
typedef struct {
    IdVector facts;   /* sorted, basic */
    bool exactly_one; /* and one of them always is */
} MutexGroup;

enum { MOST_GROUPS_OF_A_FACT = 4 };

typedef struct {
    uint32_t items[MOST_GROUPS_OF_A_FACT];
    uint32_t count;
} Memberships;

typedef struct {
    /* Row f, of row_words words, holds the facts that are never true together with f. A fact that
     * is never true excludes itself. NULL where the task is too large for the table. */
    Word *exclusions;
    size_t row_words;
    /* Groups of two or more facts. They may overlap, and need not cover every excluded pair. */
    VECTOR(MutexGroup) groups;
    Memberships *groups_of;        /* by fact; only in place of the table */
    Word *useless_operators;       /* in no plan of any length */
    bool unsolvable;               /* the goal is proved unreachable */
    const RationalVector *domains; /* by fluent; the analysis lends them */
    PairClosure *closure;          /* while they are unfinished */
} Invariants;

/* They start as {0}. If the budget ends, the next call goes on from there. */
MUST_CHECK bool invariants_infer(const Task *task, Budget *budget, Invariants *invariants,
                                 Error *error);
void invariants_free(Invariants *invariants);
/* The last part of invariants_infer: fills `groups` from the exclusions and useless operators. */
MUST_CHECK bool mutex_groups_find(const Task *task, Budget *budget, Invariants *invariants,
                                  Error *error);
/* The same where there is no table. It fills `groups_of` too, and takes about as long as reading
 * the task once. */
void balanced_groups_find(const Task *task, Invariants *invariants);

static inline bool invariants_exclude(const Invariants *invariants, FactId a, FactId b) {
    if (invariants->exclusions)
        return bitset_has(invariants->exclusions + a * invariants->row_words, b);
    if (!invariants->groups_of || a == b)
        return false;
    const Memberships *others = &invariants->groups_of[b];
    VECTOR_EACH (group, invariants->groups_of[a])
        if (ids_find(others->items, others->count, *group) != SIZE_MAX)
            return true;
    return false;
}

static inline bool invariants_exclude_any(const Invariants *invariants, IdList facts, FactId fact) {
    VECTOR_EACH (other, facts)
        if (invariants_exclude(invariants, *other, fact))
            return true;
    return false;
}
