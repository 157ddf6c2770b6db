/* The nodes of a graph that is made of copies of another's, each with a tag that tells it from the
 * other copies of its base node.
 *
 * Each base node has a small hash table of its own. The targets of neighbouring nodes are near each
 * other, so unlike one large table these are mostly in the cache. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"

typedef struct {
    uint32_t tag;
    NodeId node_plus_one;
} CopySlot;

typedef struct {
    uint32_t first_slot, count;
} CopyTable;

typedef struct {
    CopyTable *tables;
    VECTOR(CopySlot) slots;
} Copies;

/* To be freed even after a failure. */
Copies copies_new(NodeId base_nodes, Work *work);
void copies_free(Copies *copies);
/* Adds a copy that is not there yet, unless the work fails. */
void copies_add(Copies *copies, NodeId base, uint32_t tag, NodeId node, Work *work);

/* A copy takes at most five slots, with the tables that were outgrown, and slots have 32 bits. */
static inline bool copies_allow(size_t count, Work *work) {
    enum { MOST = NO_ID / 8 };
    return !work->failed &&
           (count <= MOST ||
            work_note(work, FAIL(work->error, ERROR_SIZE,
                                 "not finished: the graph would need more than %d nodes", MOST)));
}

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
