/* Circuits for those plans of a graph that have a property of their whole path. Each node is copied
 * for each time and for what must be remembered of the way there, so that every question about a
 * circuit can be asked of them. The caller frees the circuit, which is NULL after a failure, before
 * the graph. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"

/* The plans that visit no state twice. The graph is not empty. */
Circuit *unfold_loopless(const Circuit *graph, Work *work);
/* The plans with the same multiset of operators as one of them. More than `most_nodes` copies are
 * ERROR_SIZE. */
Circuit *unfold_reorderings(const Circuit *graph, const Plan *plan, size_t most_nodes, Work *work);
