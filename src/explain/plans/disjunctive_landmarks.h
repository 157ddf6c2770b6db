/* Landmarks that are no single operator: "some (load box *) is in every plan". */
#pragma once

#include "explain/inquiry.h"
#include "explain/remark.h"

/* Whether every plan in the scope, which has a plan, takes one of the operators that the pattern
 * matches. `verdicts` are the scope's, on untimed operators. */
MUST_CHECK bool pattern_is_landmark(Inquiry *inquiry, PlanScope scope, const Verdicts *verdicts,
                                    const Query *pattern, Budget *budget, bool *landmark,
                                    Error *error);

/* Finds, sorted, the patterns that every plan matches, though no narrower pattern and no single
 * operator does. `candidates` are the brave operators that some pattern matches, or all of them. */
MUST_CHECK bool patterns_find(Inquiry *inquiry, PlanScope scope, const Verdicts *verdicts,
                              const Word *candidates, Strings *found, Error *error);

/* The pattern of all of an action's operators. */
Query *pattern_of_action(const Task *task, uint32_t action);
