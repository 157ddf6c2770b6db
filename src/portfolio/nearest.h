/* The plan of a scope that the fewest insertions and deletions make of some steps. */
#pragma once

#include "portfolio/portfolio.h"
#include "task/alignment.h"

typedef struct {
    Existence found; /* the plan, or its beginning if the sketch is one */
    uint32_t distance;
    bool is_proved; /* that none is nearer, or that there is none */
} NearPlan;

/* With an `effort` of 0 the answer is proved, and the same whichever engine is chosen. Otherwise,
 * where the circuit takes more than that or most of the budget, plan repair gives a near plan, with
 * as much again. The caller frees `found`, which is empty after a failure. */
MUST_CHECK bool portfolio_nearest(Portfolio *portfolio, PlanScope scope, Sketch sketch,
                                  Ticks effort, Budget *budget, NearPlan *near, Error *error);
