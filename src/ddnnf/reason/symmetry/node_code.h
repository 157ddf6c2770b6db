/* The key of a node of an unfolded circuit, which is also its packed state.
 *
 * It has a NodeHeader, then the block of each listed row, and then the remembered facts. The rows
 * of each orbit's largest cell are not listed: they fill the positions that are left. Blocks ascend
 * within a cell, so that symmetric nodes have equal keys. */
#pragma once

#include "analysis/symmetry/stabiliser.h"
#include "ddnnf/reason/symmetry/quotient.h"

typedef struct {
    NodeId base;     /* in the circuit that was unfolded */
    NodeId quotient; /* in the quotient's circuit */
} NodeHeader;

typedef struct NodeCode {
    const Quotient *quotient;
    const Stabiliser *stabiliser;
    uint32_t words; /* of a key */

    Row *by_cell; /* all rows, in the order of their cells */
    bool *is_listed;
    uint32_t listed_count;
    Row *cell_begin; /* for each listed row, where its cell begins among them */

    uint32_t first_fact_word, fact_words; /* the part of a state that has remembered facts */

    /* Set by node_code_load: the row at each position, and the position of each listed row. */
    Row *frame, *positions;
    Row *room, *element;
    Word *state;
} NodeCode;

/* Borrows both. */
NodeCode *node_code_new(const Quotient *quotient, const Stabiliser *stabiliser);
void node_code_free(NodeCode *code);

/* Finds a frame that fits the node. Within a block, its rows are in the order of their cells. */
void node_code_load(NodeCode *code, const Word *key);
/* The node's state in that frame, given the code. Facts that are still forgotten are false. */
void node_code_unpack(void *context, const Word *key, Word *state);
/* The next three write parts of a key. First the blocks, for a node of the quotient with the rows
 * at these positions. */
void node_code_place(NodeCode *code, const Row *position_of, NodeId node, Word *key);
/* The blocks that an edge leads to from the node last loaded. */
void node_code_follow(const NodeCode *code, const QuotientStep *step, Word *key);
void node_code_remember(const NodeCode *code, const Word *state, Word *key);

static inline Word node_header_word(NodeHeader header) {
    return (Word)header.quotient << 32 | header.base;
}

static inline NodeHeader node_header(const Word *key) {
    return (NodeHeader){(NodeId)key[0], (NodeId)(key[0] >> 32)};
}
