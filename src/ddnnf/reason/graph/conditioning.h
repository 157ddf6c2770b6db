/* Conditioning a graph on a query: its product with the query's monitor. */
#pragma once

#include "ddnnf/reason/graph/product.h"
#include "query/query.h"

/* As circuit_product, for the plans that satisfy the query or its negation. */
Circuit *circuit_condition(const Circuit *graph, const Query *query, bool negated,
                           uint32_t **origins, Work *work);
