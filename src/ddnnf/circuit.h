/* A set of plans as a graph of live states, which stands for a decision-DNNF. The compiler's result
 * and its product with constraints both have this form, so no pass knows of constraints.
 *
 * Gate (node, t) is a deterministic OR over "the plan ends here" and, for each edge, "its operator
 * is step t + 1 AND gate (target, t + 1)". These layers are implicit: (node, t) can lie on a plan
 * only if from_start <= t <= limit - to_goal. The plans are exactly the walks of at most `limit`
 * edges from node 0 to a node with to_goal == 0.
 *
 * Every node and edge lies on some plan. Nodes are ordered by from_start, and each node's edges by
 * label. With no plan there is no node. A circuit is made by trim.h, and never changes. */
#pragma once

#include "base/work.h"
#include "task/plan.h"

typedef uint32_t StateId;
/* A state, together with what the constraints must remember of the way there. */
typedef StateId NodeId;

typedef struct {
    OperatorId label;
    NodeId target;
} Edge;

typedef struct {
    NodeId begin, end;
} NodeRange;

typedef struct {
    const Task *task;
    uint32_t horizon;
    uint32_t limit;       /* the horizon, or less under a constraint on the length */
    uint32_t state_count; /* of nodes */
    size_t edge_count;
    size_t *first_edge; /* node n has the edges first_edge[n] .. first_edge[n + 1] - 1 */
    Edge *edges;
    uint16_t *from_start, *to_goal; /* exact distances */

    /* For each time 0..limit, a range around the nodes that a plan can be in. All of them can be
     * reached by then, but only those that pass circuit_in_time can go on to a goal. */
    NodeRange *windows;
    /* A node with a smaller from_start is on plans at that time only, as after a constraint on a
     * step. Later windows leave it out. */
    uint32_t first_recurring;

    Cost costs_below; /* 0, or all its plans are known to cost less than this */

    Word *packed; /* each node's state */
    uint32_t words;
    struct StateLayout *layout; /* how to read it; NULL for a plain set of facts */

    /* If the compiler reduced the graph, each node stands for all states that this group relates to
     * its own, and a label may differ from the real step. Walks still match plans one to one, but
     * only planset.h can tell which. */
    struct SymmetryGroup *symmetry;
    /* In place of a layout, for the graphs that planset.h unfolds from such a one. */
    void (*unpack)(void *code, const Word *packed, Word *state);
    void *code;
} Circuit;

/* Writes a node's state into state_words(task) words. */
void circuit_state(const Circuit *circuit, NodeId node, Word *state);
/* Accepts NULL. */
void circuit_free(Circuit *circuit);

/* Whether a walk that is in the node after `time` steps can still become a plan. */
static inline bool circuit_in_time(const Circuit *circuit, NodeId node, uint32_t time) {
    return time + circuit->to_goal[node] <= circuit->limit;
}

static inline bool circuit_is_goal(const Circuit *circuit, NodeId node) {
    return circuit->to_goal[node] == 0;
}

static inline size_t circuit_degree(const Circuit *circuit, NodeId node) {
    return circuit->first_edge[node + 1] - circuit->first_edge[node];
}

enum { EDGES_PER_NODE = 4 }; /* what a pass spends on a node itself */

/* Charges a pass for a node and its edges. False when the work must stop. */
static inline bool circuit_visit(const Circuit *circuit, NodeId node, size_t ticks_per_edge,
                                 Work *work) {
    return work_spend(work, (circuit_degree(circuit, node) + EDGES_PER_NODE) * ticks_per_edge);
}

/* What that comes to for the average node. */
static inline size_t node_ticks(const Circuit *circuit, size_t ticks_per_edge) {
    return (circuit->edge_count / (circuit->state_count + 1) + EDGES_PER_NODE) * ticks_per_edge;
}

/* How far past each of a node's edges a pass looks for a target to prefetch. */
static inline size_t circuit_lead(const Circuit *circuit, NodeId node) {
    enum { LEAD = 24 };
    return circuit->first_edge[node + 1] + LEAD <= circuit->edge_count ? LEAD : 0;
}

/* A bit for each of the first WORD_BITS of `count` values that is at most `most`. */
Word bits_at_most(const uint16_t *values, size_t count, uint16_t most);

// NOLINTBEGIN(bugprone-macro-parentheses): `node` and `edge` are being declared
#define WINDOW_EACH(node, circuit, time)                                                           \
    for (NodeId node = (circuit)->windows[time].begin, node##_end = (circuit)->windows[time].end;  \
         node < node##_end; node++)

/* The nodes of the window that are in time, without a branch for each of the others. `break` does
 * not leave it. */
#define LIVE_EACH(node, circuit, time) LIVE_AMONG (node, circuit, time, (circuit)->windows[time])
#define LIVE_AMONG(node, circuit, time, range)                                                     \
    for (NodeId node##_first = (range).begin, node##_end = (range).end, node;                      \
         node##_first < node##_end; node##_first += WORD_BITS)                                     \
        for (Word node##_left =                                                                    \
                 bits_at_most((circuit)->to_goal + node##_first, node##_end - node##_first,        \
                              (uint16_t)((circuit)->limit - (time)));                              \
             node##_left && (node = node##_first + (NodeId)__builtin_ctzll(node##_left), true);    \
             node##_left &= node##_left - 1)

#define EDGES_EACH(edge, circuit, node)                                                            \
    for (const Edge *edge = (circuit)->edges + (circuit)->first_edge[node],                        \
                    *edge##_end = (circuit)->edges + (circuit)->first_edge[(node) + 1];            \
         edge < edge##_end; edge++)
// NOLINTEND(bugprone-macro-parentheses)
