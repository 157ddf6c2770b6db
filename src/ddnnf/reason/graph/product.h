/* Conditioning: the product of a graph with the monitor of a query, cut down to its live part. */
#pragma once

#include "ddnnf/reason/graph/plan_graph.h"
#include "query/query.h"

/* The plans of a graph, which is not empty, that satisfy the query or its negation. Where that is
 * all of them, *narrower is false and there is no product. */
MUST_CHECK bool plan_graph_product(const PlanGraph *graph, const Query *query, bool negated,
                                   Work *work, PlanGraph *product, bool *narrower);
/* The plans of at most `limit` steps, which is less than the graph's own limit. */
MUST_CHECK bool plan_graph_shorten(const PlanGraph *graph, uint32_t limit, Work *work,
                                   PlanGraph *shorter);
