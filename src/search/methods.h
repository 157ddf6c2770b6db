/* The planner's methods. Each does a short turn of work, and fails only if the budget ends. */
#pragma once

#include "search/planner_state.h"

/* Searches from the start (find/runs.c). */
MUST_CHECK bool run_search(Planner *planner, RunKind kind, Budget *budget, Error *error);
/* One goal at a time (find/agenda.c). */
MUST_CHECK bool follow_agenda(Planner *planner, Budget *budget, Error *error);
/* LM-cut, with the required operators forced (find/lower_bound.c). */
MUST_CHECK bool raise_lower_bound(Planner *planner, Budget *budget, Error *error);

/* h^2, on the end of the prefix and without the banned operators (find/lower_bound.c). The tools
 * must have the pruned task. */
MUST_CHECK bool refute_by_mutexes(Planner *planner, Budget *budget, Error *error);

/* Changes to known plans (improve/neighbourhood.c): */

/* Takes the pool's plans that obey the route as they are. */
void try_known_plans(Planner *planner);
/* Mends a plan of the pool that breaks the route. */
MUST_CHECK bool repair_known_plan(Planner *planner, Budget *budget, Error *error);
/* Searches for a shorter way through a stretch of the best plan. */
MUST_CHECK bool replan_window(Planner *planner, Budget *budget, Error *error);
/* Takes steps out of the best plan, and puts what they did back in at another place. */
MUST_CHECK bool ruin_and_recreate(Planner *planner, Budget *budget, Error *error);
/* Looks for a shorter plan in ever larger inner graphs. */
MUST_CHECK bool search_neighbourhood(Planner *planner, Budget *budget, Error *error);
