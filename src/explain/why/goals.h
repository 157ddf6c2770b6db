/* Which goals can be had together, within the horizon and under the route. */
#pragma once

#include "explain/inquiry.h"

enum { LIMIT_GOAL_SETS = 10000 };

typedef VECTOR(IdVector) IdSets;

/* Sets of goal parts, each ascending. Larger achievable sets come first, and smaller conflicts. */
typedef struct {
    IdSets achievable; /* all the maximal ones */
    IdSets conflicts;  /* all the minimal ones */
    bool unsolvable;   /* it is proved that no horizon has room for all goals */
} GoalSets;

MUST_CHECK bool goals_analyse(Inquiry *inquiry, PlanScope scope, GoalSets *sets, Error *error);
void goal_sets_free(GoalSets *sets);
