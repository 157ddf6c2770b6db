/* Unfolds a circuit whose group keeps the start. All states of an orbit then lie on plans just as
 * its representative does, so nothing has to be searched for: the copies of a node are all the
 * finer cosets within its own, and they have its distances.
 *
 * Nodes with the same blocks and coset are of one orbit type. They have the same finer cosets, to
 * which a step does the same, so that is worked out once for many nodes. */
#pragma once

#include "ddnnf/reason/symmetry/unfolding.h"

/* As circuit_unfold. The finer stabiliser remembers no facts. If it is trivial, it gets no origins.
 */
Circuit *circuit_unfold_orbits(const Circuit *graph, const Unfolding *unfolding, Unfolding *finer,
                               size_t most_edges, Work *work);
