/* Conditioning: the product of a graph with the monitor of a query, cut down to its live part. */
#pragma once

#include "ddnnf/reason/graph.h"
#include "query/query.h"

/* The plans of a graph, which is not empty, that satisfy the query or its negation. Where that is
 * all of them, *narrower is false and there is no product. */
MUST_CHECK bool graph_product(const Graph *graph, const Query *query, bool negated, Work *work,
                              Graph *product, bool *narrower);
/* The plans of at most `limit` steps, which is less than the graph's own limit. */
MUST_CHECK bool graph_shorten(const Graph *graph, uint32_t limit, Work *work, Graph *shorter);
