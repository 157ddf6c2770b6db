/* The plans of a graph in order of cost, and among equally cheap ones of length, so that free loops
 * hold nothing up. Each plan leaves an earlier one at some step and then goes the cheapest way
 * (Lawler, Management Science 1972), so it takes time and memory in proportion to its length. */
#pragma once

#include "ddnnf/costs/cost_graph.h"
#include "ddnnf/costs/queue.h"

typedef struct {
    const CostGraph *graph;
    Cost most;
    VECTOR(struct PlanPrefix) prefixes;
    CostQueue forks; /* prefixes, by the best plan that takes their next choice */
    Plan plan;
} CheapestCursor;

/* Borrows the graph, and gives its plans that cost at most `most`. */
CheapestCursor cheapest_cursor_new(const CostGraph *graph, Cost most);
/* NULL after the last plan or a failure, and otherwise valid until the next call. */
const Plan *cheapest_cursor_next(CheapestCursor *cursor, Work *work);
void cheapest_cursor_free(CheapestCursor *cursor);
