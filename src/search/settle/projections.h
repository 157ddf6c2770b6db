/* Refutes operators in projections of the task onto a few variables.
 *
 * A plan is a walk in each projection, and has a step for each of the task's landmarks that the
 * projection does not see. So an operator is in no plan if all its transitions lie too far from the
 * abstract start and goal. This finds what no pair of facts shows: that a cart is only pushed from
 * beside it, or that a drive leaves too little fuel. Patterns are drawn around open operators. */
#pragma once

#include "search/settle/tracker.h"

typedef struct Projections Projections;

/* Borrows the arguments. The tools must have the pruned task. */
Projections *projections_new(VerdictTracker *tracker, const ActionLandmarks *landmarks);
/* Accepts NULL. */
void projections_free(Projections *projections);

/* Tries one pattern, and takes operators out of tracker->usable. Tells whether there were any. */
bool projections_try(Projections *projections, Budget *budget);
