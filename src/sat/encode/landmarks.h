/* Disjoint sets of operators, each of which every plan uses, found by LM-cut.
 *
 * A plan therefore spends one step on each landmark, and has only the horizon minus their number to
 * spare for anything else. Clause learning cannot count, so the encoding is told this. */
#pragma once

#include "analysis/mutexes/invariants.h"
#include "base/budget.h"

/* Starts as {0}. */
typedef struct {
    VECTOR(IdVector) sets;
    /* For each operator, how many steps outside all landmarks a plan with it needs at least, or
     * NO_ID if no plan has it. */
    uint32_t *detours;
    uint32_t least_length; /* of any plan; NO_ID if there is none */
    struct Cutter *cutter; /* while they are unfinished */
} Landmarks;

/* Finds them, or goes on finding them. */
MUST_CHECK bool landmarks_find(Landmarks *landmarks, const Task *task, const Invariants *invariants,
                               Budget *budget, Error *error);
void landmarks_free(Landmarks *landmarks);
