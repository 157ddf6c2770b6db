/* Numbers the nodes of the search by cost: packed states, each with what a scope remembers of the
 * way there. Many are looked up at once, so that their cache misses overlap. Under a symmetry
 * reduction all states with one key are one node, which holds one of them. */
#pragma once

#include "analysis/state_registry.h"
#include "analysis/symmetry/keys.h"
#include "base/work.h"

typedef struct {
    size_t state_words, key_words;
    StateRegistry memories; /* none where the scope needs no memory */
    StateRegistry keys;     /* by node: its state or its key, and then the number of any memory */
    KeyMaker key_maker;     /* of the reduction, if there is one */
    VECTOR(Word) states;    /* by node, under a reduction */

    VECTOR(Word) batch; /* of each state to be looked up: itself, and room for its key */
    size_t stride;
    IdVector found;
} NodeTable;

/* Borrows the reduction, which may be NULL, and must be if there is a memory. */
NodeTable node_table_new(const StateLayout *layout, size_t memory_words,
                         const SymmetryReduction *reduction);
void node_table_free(NodeTable *table);
/* Makes room for so many states in the batch, those in it included. It may move all states. */
MUST_CHECK bool node_table_reserve(NodeTable *table, size_t count, Work *work);

/* Adds to the batch, and returns where the state is to be written. */
Word *node_table_add(NodeTable *table, const Word *memory);
/* Sets `found` to the node of each state of the batch, and empties that. New nodes are numbered in
 * order. Until the next one is added, the states can still be read. */
void node_table_look_up(NodeTable *table);
/* Lets a node hold the state that was at that place in the batch. True if that is another. */
bool node_table_adopt(NodeTable *table, size_t place);

static inline const Word *node_table_state(const NodeTable *table, uint32_t node) {
    return table->key_maker.reduction ? table->states.items + node * table->state_words
                                      : registry_state(&table->keys, node);
}

void node_table_copy_memory(const NodeTable *table, uint32_t node, Word *memory);
