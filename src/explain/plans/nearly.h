/* The steps that nearly apply after some others. They are sought in the lifted model where there is
 * one, so they include those that grounding removed.
 *
 * A step is as far from applying as it has false preconditions. Two kinds count three times, since
 * they are seldom a slip: an equality, and a static predicate that stands for a type. */
#pragma once

#include "explain/plans/missing.h"

typedef struct {
    char *name;
    MissingList missing;
} NearStep;

typedef struct {
    VECTOR(NearStep) steps; /* the nearest first */
    size_t left_out;        /* at least so many more were found */
    bool has_further;       /* others are too far to be listed */
    bool is_exhaustive;     /* otherwise some action had too many instances to try */
} NearSteps;

/* Those at a distance of at most two, or else the nearest. Where there are more than `most`, the
 * actions and the conditions that they lack take turns. `pattern` is operators, or NULL for all.
 * The result is to be freed even after a failure. */
MUST_CHECK bool near_steps_find(Inquiry *inquiry, const Plan *steps, const AtomSet *pattern,
                                size_t most, NearSteps *near, Error *error);
void near_steps_free(NearSteps *near);
