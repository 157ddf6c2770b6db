/* Conditioning: the product of a graph with the monitor of a query, cut down to its live part.
 *
 * Unless `taken` is NULL, a result comes with a new array that has, for each of its edges, the
 * position of the graph's edge that it copies. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"
#include "query/query.h"

/* The plans of a graph, which is not empty, that satisfy the query or its negation. NULL if that is
 * all of them, or if the work fails. */
Circuit *circuit_product(const Circuit *graph, const Query *query, bool negated, uint32_t **taken,
                         Work *work);
/* The plans of at most `limit` steps, which is less than the graph's own limit. */
Circuit *circuit_shorten(const Circuit *graph, uint32_t limit, uint32_t **taken, Work *work);
