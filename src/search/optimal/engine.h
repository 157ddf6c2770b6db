/* Optimal search: questions about plans of any length, answered by A* in order of cost.
 *
 * A call that is stopped keeps its work, and so does one that ends: a higher bound goes on from
 * where a lower one stopped. One thread uses an engine at a time. */
#pragma once

#include "analysis/analysis.h"
#include "ddnnf/costs/cheapest.h"
#include "query/normal_scope.h"

typedef struct OptimalEngine OptimalEngine;

/* Borrows the analysis, and does no work yet. */
OptimalEngine *optimal_engine_new(Analysis *analysis);
void optimal_engine_free(OptimalEngine *engine);
/* Gives up the work so far. */
void optimal_engine_shed(OptimalEngine *engine);

/* Finds the `wanted` cheapest plans of the scope that cost at most `most`, or all if there are
 * fewer. When it is stopped, `top` has those that are proved to be the cheapest so far. In either
 * case no plan costs less than *least, which is INT64_MAX if there is none. */
bool optimal_top(OptimalEngine *engine, const NormalScope *scope, Cost most, uint64_t wanted,
                 TopPlans *top, Cost *least, Work *work);

/* The same for one plan, which is quicker. */
MUST_CHECK bool optimal_cheapest(OptimalEngine *engine, const NormalScope *scope, Cost most,
                                 Existence *best, Cost *least, Work *work);

/* As cost_graph_longest, for the plans of a scope with a bound on cost. */
MUST_CHECK bool optimal_longest(OptimalEngine *engine, const NormalScope *scope, uint32_t *steps,
                                Work *work);

/* A circuit with every plan within the scope's horizon, bound on cost and limits, and perhaps
 * dearer ones. The search stops with `work`; the circuit is then made under `whole`, as that cannot
 * be resumed.
 */
MUST_CHECK bool optimal_circuit(OptimalEngine *engine, const NormalScope *scope, Budget *whole,
                                Circuit **circuit, Work *work);
