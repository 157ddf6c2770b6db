/* How many facets are left once each facet is enforced.
 *
 * Atom b stays a facet under a exactly when some plan with a has b and some plan with a lacks b,
 * and likewise without a. So the whole table follows from which of the four combinations each pair
 * of atoms has in some plan. */
#pragma once

#include "ddnnf/circuit.h"
#include "ddnnf/reason/work.h"
#include "query/atoms.h"

/* Several threads may add to one figure. */
// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes to it
static inline void add_facets(size_t *figure, size_t atoms) {
    __atomic_fetch_add(figure, 2 * atoms, __ATOMIC_RELAXED);
}

/* Adds to facets_if_required and facets_if_forbidden of each row of a table of timed atoms, which
 * has at least one. */
void weigh_timed_facets(const Circuit *graph, Significance *table, Work *work);
