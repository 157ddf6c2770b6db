/* Shows operators and facts that no known plan has, by detours from known plans.
 *
 * One relaxed exploration from a state of a plan gives the way to every atom near it. The quick
 * method carries that way out, takes it back or carries on with the plan, and needs microseconds
 * for an atom. The thorough one searches for the way there and for the way back. */
#pragma once

#include "search/settle/tracker.h"

typedef struct Detours Detours;

/* For an untimed listing, which is borrowed. */
Detours *detours_new(VerdictTracker *tracker);
/* Accepts NULL. */
void detours_free(Detours *detours);

/* One turn of work. `shortest` is a plan of the scope. */
MUST_CHECK bool detours_run(Detours *detours, const Plan *shortest, bool thorough, Budget *budget,
                            Error *error);
