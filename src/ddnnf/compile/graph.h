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
    VECTOR(StateId) targets;
    VECTOR(OperatorId) labels;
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

static inline const Word *graph_key(const StateGraph *graph, StateId state) {
    return graph->keys.items + (size_t)state * graph->key_words;
}

static inline const Word *graph_state(const StateGraph *graph, StateId state) {
    return (graph->has_own_keys ? graph->states.items : graph->keys.items) +
           (size_t)state * graph->words;
}

static inline size_t graph_home_slot(const StateGraph *graph, uint32_t hash) {
    return hash >> (32 - graph->slot_bits);
}

/* Finding a key waits for memory twice, so callers ask for both well ahead, in this order. */
static inline void graph_prefetch_slot(const StateGraph *graph, uint32_t hash) {
    __builtin_prefetch(&graph->slots[graph_home_slot(graph, hash)]);
}

static inline void graph_prefetch_key(const StateGraph *graph, uint32_t hash) {
    const uint64_t slot = graph->slots[graph_home_slot(graph, hash)];
    if (slot >> 32 == hash && slot)
        __builtin_prefetch(graph_key(graph, (uint32_t)slot - 1));
}

/* The state with this key, which is new if it equals what state_count was. */
static inline StateId graph_add(StateGraph *graph, const Word *packed, const Word *key,
                                uint32_t hash) {
    const size_t mask = ((size_t)1 << graph->slot_bits) - 1;
    const uint32_t words = graph->key_words;
    size_t place = graph_home_slot(graph, hash);
    for (uint64_t slot; (slot = graph->slots[place]); place = (place + 1) & mask) {
        if (slot >> 32 != hash)
            continue;
        const Word *held = graph_key(graph, (uint32_t)slot - 1);
        uint32_t same = 0;
        while (same < words && held[same] == key[same])
            same++;
        if (same == words)
            return (uint32_t)slot - 1;
    }
    for (uint32_t i = 0; i < words; i++)
        graph->keys.items[graph->keys.count++] = key[i];
    for (uint32_t i = 0; graph->has_own_keys && i < graph->words; i++)
        graph->states.items[graph->states.count++] = packed[i];
    graph->slots[place] = (uint64_t)hash << 32 | (graph->state_count + 1);
    return graph->state_count++;
}
