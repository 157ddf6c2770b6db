/* Proofs without search that no sequence of steps, however long, does what is asked.
 *
 * They rest on facts that exclude each other and on reachability without deletes, so they also work
 * on tasks whose states are too many to visit. Finding no proof shows nothing. */
#pragma once

#include "analysis/analysis.h"
#include "query/query.h"

/* Whether the condition needs two facts that exclude each other, or is plainly false. */
bool refute_condition(const Invariants *invariants, const Condition *condition);

/* Whether no sequence that satisfies the constraints ends in a state with the goal, which may be
 * any. The invariants' useless operators are not read, as they depend on the task's own goal. */
MUST_CHECK bool refute_goal(Analysis *analysis, const Condition *goal, Constraints constraints,
                            Budget *budget, bool *refuted, Error *error);
