/* Puts the events of a plan file in an order in which they apply, where the file leaves a choice:
 * a depth-first search that remembers the states in which it has failed. */
#pragma once

#include "base/budget.h"
#include "explain/plans/plan_events.h"

/* The events are one action at a time, followed by the timed ones. Moves those forward, no further
 * than it takes for all to apply and to give a plan. Failing that, as many apply as can. */
MUST_CHECK bool events_wait_for_windows(const Task *task, PlanEvents *events, Budget *budget,
                                        Error *error);

/* Reorders the events within each instant so that they apply and, if `to_goal`, give a plan. They
 * stay as they are unless that is *found. */
MUST_CHECK bool events_break_ties(const Task *task, PlanEvents *events, bool to_goal,
                                  Budget *budget, bool *found, Error *error);
