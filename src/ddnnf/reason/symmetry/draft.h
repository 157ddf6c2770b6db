/* An unfolded circuit while it is being built, node by node in breadth-first order. Its nodes are
 * known to be live, so unlike an ExplicitGraph it needs no trimming.
 *
 * A placement is a key without its header. There are few, so a node is found by its base node and
 * the number of its placement. */
#pragma once

#include "ddnnf/reason/graph/copies.h"
#include "ddnnf/reason/symmetry/node_code.h"

typedef struct {
    NodeCode *code;
    Work *work;
    Interner placements;
    Copies copies;
    IdVector placement_of;
    VECTOR(Word) keys;
    VECTOR(uint16_t) from_start, to_goal;
    VECTOR(size_t) first_edge;
    VECTOR(Edge) edges;
    IdVector origins;
} Draft;

Draft draft_new(NodeCode *code, NodeId base_nodes, Work *work);
/* For one node's edges and their targets. */
MUST_CHECK bool draft_make_room(Draft *draft, size_t degree);
uint32_t draft_placement(Draft *draft, const Word *key);
/* Adds a node that draft->copies does not have yet. */
NodeId draft_add_node(Draft *draft, NodeHeader header, uint32_t placement, uint32_t from_start,
                      uint32_t to_goal);
/* Frees the draft. If it is wanted and the work has not failed, gives its circuit, which has the
 * horizon of `like`, and in any case hands over the origins of its edges. */
Circuit *draft_finish(Draft *draft, const Circuit *like, bool wanted, uint32_t **origins);

static inline NodeId draft_node_count(const Draft *draft) {
    return (NodeId)draft->placement_of.count;
}

static inline const Word *draft_key(const Draft *draft, NodeId node) {
    return draft->keys.items + (size_t)node * draft->code->words;
}

static inline void draft_add_edge(Draft *draft, Edge edge, size_t origin) {
    draft->edges.items[draft->edges.count++] = edge;
    draft->origins.items[draft->origins.count++] = (uint32_t)origin;
}

static inline void draft_end_node(Draft *draft) {
    draft->first_edge.items[draft->first_edge.count++] = draft->edges.count;
}
