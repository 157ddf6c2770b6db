/* A graph that is being built breadth first from copies of another's nodes. A tag, such as the
 * state of an automaton, tells a copy from the others of its base node.
 *
 * Each base node has a small hash table of its copies. The targets of neighbouring nodes are near
 * each other, so unlike one large table these are mostly in the cache. */
#pragma once

#include "ddnnf/circuit.h"

typedef struct {
    uint32_t tag;
    NodeId node_plus_one;
} CopySlot;

typedef struct {
    uint32_t first_slot, count;
} CopyTable;

typedef struct {
    Work *work;
    size_t most_nodes;
    CopyTable *tables; /* by base node */
    VECTOR(CopySlot) slots;

    /* By node, and as in a Circuit. */
    IdVector bases, tags;
    VECTOR(uint16_t) from_start, to_goal;
    VECTOR(size_t) first_edge;
    VECTOR(Edge) edges;
} Copies;

/* More than `most_nodes`, unless that is 0, are ERROR_SIZE. To be freed even after a failure. */
Copies copies_new(NodeId base_nodes, size_t most_nodes, Work *work);
/* Frees the tables, once no more nodes are to be found or added. */
void copies_close(Copies *copies);
void copies_free(Copies *copies);
/* For one node's edges and their targets. */
MUST_CHECK bool copies_make_room(Copies *copies, size_t degree);
NodeId copies_add(Copies *copies, NodeId base, uint32_t tag, uint32_t from_start, uint32_t to_goal);

/* The logarithm of a table's size, which leaves a fifth of it free. */
static inline unsigned copy_table_bits(uint32_t count) {
    return 32 - (unsigned)__builtin_clz((count + count / 4) | 1);
}

/* The slot that holds the tag, or the free one where it belongs. */
static inline CopySlot *copy_table_slot(const Copies *copies, CopyTable table, uint32_t tag) {
    const unsigned bits = copy_table_bits(table.count);
    CopySlot *slots = copies->slots.items + table.first_slot;
    uint32_t at = tag * 0x9e3779b9U >> (32 - bits);
    while (slots[at].tag != tag && slots[at].node_plus_one)
        at = (at + 1) & ((1U << bits) - 1);
    return slots + at;
}

/* NO_ID if there is no such copy. */
static inline NodeId copies_find(const Copies *copies, NodeId base, uint32_t tag) {
    return copy_table_slot(copies, copies->tables[base], tag)->node_plus_one - 1;
}

/* Finds the copy, or adds it with these distances. */
static inline NodeId copies_reach(Copies *copies, NodeId base, uint32_t tag, uint32_t from_start,
                                  uint32_t to_goal) {
    const NodeId node = copies_find(copies, base, tag);
    return node != NO_ID ? node : copies_add(copies, base, tag, from_start, to_goal);
}

/* For the targets that come after an edge of the base. `lead` is from circuit_lead. */
static inline void copies_prefetch(const Copies *copies, const Circuit *base, const Edge *edge,
                                   size_t lead) {
    __builtin_prefetch(base->to_goal + edge[lead].target);
    __builtin_prefetch(copies->tables + edge[lead].target);
    __builtin_prefetch(copies->slots.items + copies->tables[edge[lead / 2].target].first_slot);
}

static inline NodeId copies_count(const Copies *copies) {
    return (NodeId)copies->bases.count;
}

/* Nodes get their edges in order: these are added to the first that has not been ended. */
static inline void copies_add_edge(Copies *copies, Edge edge) {
    copies->edges.items[copies->edges.count++] = edge;
}

static inline void copies_end_node(Copies *copies) {
    copies->first_edge.items[copies->first_edge.count++] = copies->edges.count;
}
