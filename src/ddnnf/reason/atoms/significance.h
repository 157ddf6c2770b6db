/* How many facets are left once each facet is enforced.
 *
 * Atom b stays a facet under a exactly when some plan with a has b and some plan with a lacks b,
 * and likewise without a. So the whole table follows from which of the four combinations each pair
 * of atoms has in some plan. */
#pragma once

#include "ddnnf/reason/set.h"

/* Fills in facets_if_required and facets_if_forbidden of each row of a table of untimed atoms.
 * `classes` are under a group that keeps the start and the plans, and the set's own is a subgroup
 * of that. */
void find_untimed_significance(PlanSet *set, const AtomId *classes, Significance *table,
                               Work *work);
/* Adds to facets_if_required and facets_if_forbidden of each row of a table of timed atoms, which
 * has at least one. */
void find_timed_significance(const Circuit *graph, Significance *table, Work *work);
