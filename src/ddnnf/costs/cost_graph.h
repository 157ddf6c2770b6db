/* A graph of plans with the cost of each edge, and the cheapest way on from each node.
 *
 * The plans are the walks of at most `limit` edges from node 0 to a goal. The graph is a circuit's,
 * or a part of what the search by cost has seen. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"
#include "query/query.h"

/* Plans of any length could overflow a Cost. Sums of a few below this cannot. */
#define LIMIT_PLAN_COST (INT64_MAX / 4)

/* A way from a node to a goal. A goal's own has no steps. */
typedef struct {
    Cost cost;
    uint32_t steps;
    uint32_t dearer; /* the node's next way, which has fewer steps, plus one */
} Remainder;

/* Starts as {0}, which has no plan. */
typedef struct {
    uint32_t node_count;
    uint32_t limit; /* may be UINT32_MAX */
    size_t *first_edge;
    Edge *edges;
    bool borrows_edges;
    Cost *costs;        /* by edge */
    uint32_t *cheapest; /* by node: its first remainder, plus one */
    VECTOR(Remainder) remainders;
} CostGraph;

/* Borrows the circuit. The graph is to be freed even after a failure. */
MUST_CHECK bool cost_graph_of_circuit(const Circuit *circuit, CostGraph *graph, Work *work);
/* The same, where each step costs 1. */
MUST_CHECK bool cost_graph_of_steps(const Circuit *circuit, CostGraph *graph, Work *work);
/* The same, where a step costs 1 if it is one of the operators, and otherwise 0. */
MUST_CHECK bool cost_graph_of_uses(const Circuit *circuit, const AtomSet *operators,
                                   CostGraph *graph, Work *work);
void cost_graph_free(CostGraph *graph);

/* The cheapest way on for a walk that is in the node after `time` steps, and of those the shortest.
 * NULL if it cannot become a plan. */
static inline const Remainder *cost_graph_remainder(const CostGraph *graph, NodeId node,
                                                    uint32_t time) {
    for (uint32_t entry = graph->cheapest[node]; entry;) {
        const Remainder *way = &graph->remainders.items[entry - 1];
        if (time + way->steps <= graph->limit)
            return way;
        entry = way->dearer;
    }
    return NULL;
}

typedef struct {
    NodeId node;
    Cost spent;
} CheapestVisit;

/* The nodes that plans within a cost are in at one time, each with the least spent on the way. */
typedef struct {
    const CostGraph *graph;
    Cost most;
    uint32_t time;
    VECTOR(CheapestVisit) visits;
    uint32_t *places; /* by node: its place in `visits`, if that says so too */

    /* Either may be set before the first step. */
    const Word *blocked; /* the labels that it keeps off */
    /* Zeroed, by node, and freed with it. A node is then visited again only for less, which loses
     * no cheapest plan as long as the time of a step does not matter. */
    Cost *lowest;
} Wavefront;

/* At the start. */
Wavefront wavefront_new(const CostGraph *graph, Cost most, Work *work);
/* Takes one step, which leaves no visit once the work has failed. Unless it is NULL, least[o] is
 * lowered to the cost of the cheapest plan with label o as this step. */
void wavefront_advance(Wavefront *front, Cost *least, Work *work);
void wavefront_free(Wavefront *front);

/* The most steps in a plan that costs at most `most`: 0 without a plan, and UINT32_MAX if free
 * loops make them endless. It stops counting just past LIMIT_HORIZON. The graph has no limit, and
 * all its nodes are on such plans. */
MUST_CHECK bool cost_graph_longest(const CostGraph *graph, Cost most, uint32_t *steps, Work *work);
/* Lowers least[o] to the cost of the cheapest plan whose step `step` is operator o. */
MUST_CHECK bool cost_graph_through(const CostGraph *graph, uint32_t step, Cost *least, Work *work);
