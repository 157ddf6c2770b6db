/* The plans of a graph in order of cost, and among equally cheap ones of length, so that free loops
 * hold nothing up. Each plan leaves an earlier one at some step and then goes the cheapest way
 * (Lawler, Management Science 1972), so it takes time and memory in proportion to its length. */
#pragma once

#include "base/containers/heap.h"
#include "ddnnf/costs/cost_graph.h"

/* Those plans of a graph that cost at most `most`. {0} has none. */
typedef struct {
    CostGraph graph;
    Cost most;
    const Task *loopless; /* NULL, or they must also visit no state of this task twice */
} TopPlans;

typedef struct {
    const TopPlans *top;
    VECTOR(struct PlanPrefix) prefixes;
    Heap forks; /* prefixes, by the best plan that takes their next choice */
    Plan plan;
} CheapestCursor;

/* Borrows the plans. */
CheapestCursor cheapest_cursor_new(const TopPlans *top);
/* NULL after the last plan or a failure, and otherwise valid until the next call. */
const Plan *cheapest_cursor_next(CheapestCursor *cursor, Work *work);
void cheapest_cursor_free(CheapestCursor *cursor);
