/* The part of a search's graph that lies on plans within a cost. It is found backwards from the
 * goals, and so takes time for that part only. It has all such plans if the cost is below the
 * search's frontier, and dearer ones too. */
#pragma once

#include "search/optimal/astar.h"

/* The graph is to be freed even after a failure. */
MUST_CHECK bool harvest_graph(AStar *search, Cost most, CostGraph *graph, Work *work);
/* The same as a circuit. */
MUST_CHECK bool harvest_circuit(AStar *search, Cost most, uint32_t horizon, Circuit **circuit,
                                Work *work);
/* Sets least[o] to the cost of the cheapest of them with operator o, or to INT64_MAX. */
MUST_CHECK bool harvest_operators(AStar *search, Cost most, Cost *least, Work *work);
