/* Landmarks that are no single atom: "some (load box *) is in every plan". */
#pragma once

#include "explain/inquiry.h"
#include "explain/remark.h"

/* Whether every plan in the scope, which has a plan, takes one of the operators that the pattern
 * matches. `verdicts` are the scope's, on untimed operators. */
MUST_CHECK bool pattern_is_landmark(Inquiry *inquiry, PlanScope scope, const Verdicts *verdicts,
                                    const Query *pattern, Budget *budget, bool *landmark,
                                    Error *error);

/* Starts as {0}. No single atom of any of them is in every plan, and none holds at the start. */
typedef struct {
    Strings patterns; /* sorted: every plan matches them, but no narrower pattern or set below */
    VECTOR(IdVector) sets; /* of facts: some of the minimal sets of which every plan has one */
} DisjunctiveLandmarks;

/* `verdicts` are the scope's on untimed atoms, and may have too many brave ones. `candidates` are
 * the brave atoms that some pattern matches, or all of them. */
MUST_CHECK bool disjunctive_landmarks_find(Inquiry *inquiry, PlanScope scope,
                                           const Verdicts *verdicts, const Word *candidates,
                                           DisjunctiveLandmarks *found, Error *error);
void disjunctive_landmarks_free(DisjunctiveLandmarks *found);

/* The pattern of all of an action's operators. */
Query *pattern_of_action(const Task *task, uint32_t action);
