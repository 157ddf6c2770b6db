/* Disjunctive action landmarks: disjoint sets of operators, each of which every plan uses. They are
 * LM-cut's for the initial state, under unit costs.
 *
 * A plan spends one step on each, and has only the horizon less their number for anything else. */
#pragma once

#include "analysis/heuristics/lmcut.h"
#include "analysis/mutexes/invariants.h"

/* Starts as {0}. */
typedef struct {
    VECTOR(IdVector) sets;
    /* For each operator, how many steps outside all landmarks a plan with it needs at least, or
     * NO_ID if no plan has it. */
    uint32_t *detours;
    uint32_t least_length; /* of any plan; NO_ID if there is none */
    LmCut *lmcut;          /* while they are unfinished */
} ActionLandmarks;

/* Finds them, or goes on finding them. */
MUST_CHECK bool action_landmarks_find(ActionLandmarks *landmarks, const RelaxedTask *relaxed,
                                      const Invariants *invariants, Budget *budget, Error *error);
void action_landmarks_free(ActionLandmarks *landmarks);
