/* Local search: changes to known plans. Each does a short turn of work, and fails only if the
 * budget ends. `attempt` counts its earlier turns, by which they grow. */
#pragma once

#include "search/incumbent.h"

/* Takes the pool's plans that keep the conjuncts as they are. */
void try_known_plans(Incumbent *incumbent);
/* Mends a plan of the pool that breaks them. */
MUST_CHECK bool repair_known_plan(Incumbent *incumbent, uint64_t attempt, Budget *budget,
                                  Error *error);
/* Searches for a shorter way through a stretch of the best plan. */
MUST_CHECK bool replan_window(Incumbent *incumbent, uint64_t attempt, Budget *budget, Error *error);
