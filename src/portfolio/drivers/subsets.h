/* The last few plan sets made from one circuit. A route grows at its end, so a new set is narrowed
 * from the longest beginning of its constraints that is still here. Starts as {0}. */
#pragma once

#include "ddnnf/planset.h"
#include "query/scope.h"

typedef struct {
    char *key;
    size_t constraint_count;
    PlanSet *set;
} Subset;

typedef struct {
    VECTOR(Subset) recent; /* the latest comes last */
} Subsets;

/* The set is borrowed until the next call. */
MUST_CHECK bool subsets_get(Subsets *subsets, const Circuit *circuit, Constraints constraints,
                            Budget *budget, PlanSet **set, Error *error);
void subsets_clear(Subsets *subsets);
