/* Questions about plans of any length, answered by a search in order of cost.
 *
 * A call that is cancelled or runs out of time keeps its work, and so does one that ends: a higher
 * bound goes on from where a lower one stopped. When memory runs out it drops the work. One thread
 * uses an engine at a time. */
#pragma once

#include "ddnnf/compiler.h"
#include "ddnnf/costs/cost_graph.h"
#include "query/query.h"

#define NO_COST_BOUND INT64_MAX

/* The tightest of the constraints that are upper bounds on cost, or NULL. */
const Query *constraints_cost_bound(Constraints constraints);
/* The cost that it allows, or NO_COST_BOUND. */
Cost constraints_max_cost(Constraints constraints);

typedef struct CostEngine CostEngine;

/* Borrows the analysis, and does no work yet. */
CostEngine *cost_engine_new(Analysis *analysis);
void cost_engine_free(CostEngine *engine);
/* Gives up the work so far. */
void cost_engine_shed(CostEngine *engine);

/* A graph whose plans of cost at most *most satisfy the constraints, and include `wanted` cheapest
 * such plans, or all if there are fewer. It is to be freed even after a failure. */
MUST_CHECK bool cost_engine_top(CostEngine *engine, Constraints constraints, uint64_t wanted,
                                Budget *budget, CostGraph *graph, Cost *most, Error *error);
/* As cost_graph_longest, for the plans that satisfy the constraints and cost at most `most`. */
MUST_CHECK bool cost_engine_longest(CostEngine *engine, Constraints constraints, Cost most,
                                    Budget *budget, uint32_t *steps, Error *error);

/* A circuit with every plan within the horizon that costs at most *most, and perhaps dearer ones.
 * Either bound may be the tighter, so it takes turns with the compiler. If that ends first, the
 * circuit has all plans, and *most becomes NO_COST_BOUND. */
MUST_CHECK bool cost_engine_compile(CostEngine *engine, Compiler *compiler, uint32_t horizon,
                                    Cost *most, Budget *budget, Circuit **circuit, Error *error);
