/* The graph behind a set of plans: the circuit's own, or its product with constraints.
 *
 * It keeps the circuit's invariants, so no pass knows of constraints. The plans are exactly the
 * walks of at most `limit` edges from node 0 to a node with to_goal == 0; every node and edge lies
 * on one; nodes are ordered by from_start, and each node's edges by operator. */
#pragma once

#include "ddnnf/circuit.h"
#include "ddnnf/reason/work.h"
#include "task/plan.h"

typedef uint32_t NodeId;

typedef struct {
    const Circuit *circuit;
    uint32_t limit; /* at most the circuit's horizon */
    uint32_t node_count;
    size_t edge_count;
    size_t *first_edge;
    Edge *edges;
    uint16_t *from_start, *to_goal;
    StateId *states;           /* of each node; NULL where the arrays above are the circuit's own */
    struct NodeRange *windows; /* for each time 0..limit */
    /* No plan is in a node with a smaller from_start at any time but that. Constraints on a step
     * make such layers, and windows leave the earlier ones out. */
    uint32_t first_recurring;
} PlanGraph;

/* Encloses the nodes that a plan can be in at some time. All of them can be reached by then, but
 * only those that pass graph_in_time can go on to a goal. */
typedef struct NodeRange {
    NodeId begin, end;
} NodeRange;

PlanGraph plan_graph_of_circuit(const Circuit *circuit);
/* Sets the windows from the distances. */
void plan_graph_find_windows(PlanGraph *graph);
void plan_graph_free(PlanGraph *graph);

/* The first of the shortest plans. The graph must not be empty. */
Plan plan_graph_shortest(const PlanGraph *graph);

/* Whether a walk that is in the node after `time` steps can still become a plan. */
static inline bool graph_in_time(const PlanGraph *graph, NodeId node, uint32_t time) {
    return time + graph->to_goal[node] <= graph->limit;
}

static inline bool graph_is_goal(const PlanGraph *graph, NodeId node) {
    return graph->to_goal[node] == 0;
}

static inline StateId graph_state_id(const PlanGraph *graph, NodeId node) {
    return graph->states ? graph->states[node] : node;
}

static inline void graph_state(const PlanGraph *graph, NodeId node, Word *state) {
    circuit_state(graph->circuit, graph_state_id(graph, node), state);
}

// NOLINTBEGIN(bugprone-macro-parentheses): `node` and `edge` are being declared
#define WINDOW_EACH(node, graph, time)                                                             \
    for (NodeId node = (graph)->windows[time].begin, node##_end = (graph)->windows[time].end;      \
         node < node##_end; node++)

#define EDGES_EACH(edge, graph, node)                                                              \
    for (const Edge *edge = (graph)->edges + (graph)->first_edge[node],                            \
                    *edge##_end = (graph)->edges + (graph)->first_edge[(node) + 1];                \
         edge < edge##_end; edge++)
// NOLINTEND(bugprone-macro-parentheses)
