/* The questions about plans of any length that go by cost. Only the search of ddnnf/costs can
 * answer them, whichever engine was chosen, and its work also serves circuits under a cost bound.
 */
#pragma once

#include "ddnnf/costs/cost_graph.h"
#include "portfolio/portfolio.h"

/* The cost of a cheapest plan. *exists is false only where it is proved that there is none. */
MUST_CHECK bool portfolio_cheapest(Portfolio *portfolio, Constraints constraints, Budget *budget,
                                   bool *exists, Cost *cost, Error *error);
/* The most steps in a plan that costs at most `most`, or NO_HORIZON if they are endless. */
MUST_CHECK bool portfolio_longest(Portfolio *portfolio, Cost most, Budget *budget, uint32_t *steps,
                                  Error *error);
/* As cost_engine_top. */
MUST_CHECK bool portfolio_top(Portfolio *portfolio, Constraints constraints, uint64_t wanted,
                              Budget *budget, CostGraph *graph, Cost *most, Error *error);
