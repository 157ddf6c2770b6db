/* Action elimination (Nakhost and Mueller, ICAPS 2010): drops a step and those that then no longer
 * apply, wherever a plan is left. A second pass lets similar operators stand in for the latter,
 * which joins two moves into one however far apart they are. */
#pragma once

#include "search/improve/base_plan.h"

/* Where the work on a plan stands. Starts as {0}, but for `kept`. */
typedef struct {
    size_t step;
    bool substitutes; /* in the second pass */
    bool finished;
    OperatorId kept; /* the plan must not lose it; NO_ID for none */
} Elimination;

/* Shortens a base that obeys its route, until a pass ends or at most `enough` steps are left. */
MUST_CHECK bool eliminate_steps(BasePlan *base, Elimination *progress, size_t enough,
                                Budget *budget, Error *error);
