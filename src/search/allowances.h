/* Lower bounds on what a plan still needs of its scope's quotas and deadlines, so that a search can
 * give up a state long before it would break one.
 *
 * A quota is a bound on cost, where the counted operators cost 1 and the others nothing. It gets
 * LM-cut and the pattern databases of the search by cost. A deadline gets LM-cut, with its atoms
 * for the goal. */
#pragma once

#include "analysis/scoped_task.h"
#include "ddnnf/cost_heuristic.h"

/* Pattern databases take long to tune, and so outlive a scope. Starts as {0}. */
typedef VECTOR(CostHeuristic *) CountingHeuristics;

void counting_heuristics_free(CountingHeuristics *known);

typedef struct AllowanceBounds AllowanceBounds;

/* Borrows its arguments. NULL where the scope has neither quota nor deadline. */
AllowanceBounds *allowance_bounds_new(const ScopedTask *scoped, CountingHeuristics *known);
/* Accepts NULL. */
void allowance_bounds_free(AllowanceBounds *bounds);

/* Each tells whether it proves that no plan of the scope goes on from the state, and accepts NULL
 * for the bounds. */

/* The quick one. It improves with each call, once `pruned` is not NULL. */
bool allowances_fail_pdbs(AllowanceBounds *bounds, const PrunedTask *pruned, const Word *facts,
                          const Word *memory, Budget *budget);
bool allowances_fail_lmcut(AllowanceBounds *bounds, const Word *facts, const Word *memory,
                           Budget *budget);
