/* What the search has found: states in the order of their distance from the start, and edges.
 *
 * Once the search is complete, it has every state and edge that lies on a plan, and some others. */
#pragma once

#include "analysis/heuristics/estimate.h"
#include "base/budget.h"
#include "ddnnf/circuit.h"

typedef struct {
    uint32_t words, key_words;
    bool has_own_keys; /* otherwise a state is its own key */
    uint32_t state_count;
    VECTOR(Word) keys;
    VECTOR(Word) states;       /* with own keys: for each, the packed state that had it first */
    VECTOR(uint16_t) bounds;   /* of expanded states: 0 for a goal, ESTIMATE_DEAD_END if pruned */
    VECTOR(size_t) first_edge; /* of expanded states, and one more */
    VECTOR(Edge) edges;
    IdVector layer_ends; /* for each distance from the start that is fully expanded */

    /* A hash table of the keys. A slot is 0, or a hash (upper half) and a state + 1. Its place
     * follows from the hash's top bits, so growing reads no key and writes in order. */
    uint64_t *slots;
    uint32_t slot_bits;
} StateGraph;

/* Makes room to expand `expansions` more states that have `successors` in all. */
MUST_CHECK bool graph_reserve(StateGraph *graph, size_t expansions, size_t successors,
                              Budget *budget, Error *error);
/* Gives up what only finds states, after which no state can be added. */
void graph_seal(StateGraph *graph);
void graph_free(StateGraph *graph);

static inline const Word *graph_state(const StateGraph *graph, StateId state) {
    return (graph->has_own_keys ? graph->states.items : graph->keys.items) +
           (size_t)state * graph->words;
}

/* For each record of a successor (see expander.h), adds an edge, and its state if that is new.
 * There must be room. */
void graph_add_edges(StateGraph *graph, const Word *records, size_t count);

static inline size_t graph_record_words(const StateGraph *graph) {
    return 1 + graph->words + (graph->has_own_keys ? graph->key_words : 0);
}
