#include "ddnnf/compile/graph.h"

enum { FIRST_SLOT_BITS = 8, MOST_STATES = 2000000000, SLOTS_PER_POLL = 1 << 20 };
/* Finding a key waits for memory twice, so both are asked for well ahead. */
enum { SLOT_LEAD = 32, KEY_LEAD = 16 };
enum { CACHED_STATES = 1 << 16 }; /* about as many as the processor's cache holds */

static bool grow_slots(StateGraph *graph, size_t states, Budget *budget, Error *error) {
    uint32_t bits = graph->slots ? graph->slot_bits : FIRST_SLOT_BITS;
    while (2 * states > (size_t)1 << bits)
        bits++;
    if (graph->slots && bits == graph->slot_bits)
        return true;
    uint64_t *slots = budget_alloc(budget, (size_t)1 << bits, sizeof *slots, error);
    if (!slots)
        return false;
    const size_t mask = ((size_t)1 << bits) - 1;
    for (size_t old = 0; graph->slots && old < (size_t)1 << graph->slot_bits; old++) {
        if (old % SLOTS_PER_POLL == SLOTS_PER_POLL - 1 && !budget_poll(budget, error)) {
            free(slots);
            return false;
        }
        const uint64_t slot = graph->slots[old];
        size_t place = slot >> (64 - bits);
        while (slot && slots[place])
            place = (place + 1) & mask;
        slots[place] |= slot;
    }
    ticks_add((size_t)5 << bits);
    free(graph->slots);
    graph->slots = slots;
    graph->slot_bits = bits;
    return true;
}

bool graph_reserve(StateGraph *graph, size_t expansions, size_t successors, Budget *budget,
                   Error *error) {
    const size_t states = graph->state_count + successors, edges = graph->edges.count + successors;
    if (states > MOST_STATES)
        return FAIL(error, ERROR_MEMORY, "not finished: the limit of %d states was reached",
                    MOST_STATES);
    return grow_slots(graph, states, budget, error) &&
           VECTOR_TRY_RESERVE(graph->keys, states * graph->key_words, budget, error) &&
           VECTOR_TRY_RESERVE(graph->bounds, graph->bounds.count + expansions, budget, error) &&
           VECTOR_TRY_RESERVE(graph->first_edge, graph->bounds.count + expansions + 1, budget,
                              error) &&
           VECTOR_TRY_RESERVE(graph->edges, edges, budget, error) &&
           (!graph->has_own_keys ||
            VECTOR_TRY_RESERVE(graph->states, states * graph->words, budget, error));
}

static inline __attribute__((always_inline)) void add_edges(StateGraph *graph, const Word *records,
                                                            size_t count, const size_t key_words) {
    const size_t stride = graph_record_words(graph), words = graph->has_own_keys ? graph->words : 0;
    const size_t shift = WORD_BITS - graph->slot_bits, mask = ((size_t)1 << graph->slot_bits) - 1;
    uint64_t *slots = graph->slots;
    Word *keys = graph->keys.items, *states = graph->states.items;
    Edge *edges = graph->edges.items + graph->edges.count;
    size_t state_count = graph->state_count;
    for (size_t i = 0; i < SLOT_LEAD && i < count; i++)
        __builtin_prefetch(&slots[records[i * stride] >> shift]);
    for (size_t i = 0; i < count; i++, records += stride) {
        if (i + SLOT_LEAD < count) {
            __builtin_prefetch(&slots[records[SLOT_LEAD * stride] >> shift]);
            const Word ahead = records[KEY_LEAD * stride], held = slots[ahead >> shift];
            const size_t state = (uint32_t)held & -(uint32_t)((held ^ ahead) >> 32 == 0);
            __builtin_prefetch(keys + (state - (state > 0)) * key_words);
        }
        const Word *key = records + 1 + words;
        size_t place = *records >> shift;
        for (uint64_t slot; (slot = slots[place]); place = (place + 1) & mask) {
            Word differs = (slot ^ *records) >> 32;
            for (size_t word = 0; !differs && word < key_words; word++)
                differs = key[word] ^ keys[((uint32_t)slot - 1) * key_words + word];
            if (!differs)
                break;
        }
        if (!slots[place]) {
            for (size_t word = 0; word < key_words; word++)
                keys[state_count * key_words + word] = key[word];
            for (size_t word = 0; word < words; word++)
                states[state_count * words + word] = records[1 + word];
            slots[place] = (*records >> 32) << 32 | ++state_count;
        }
        edges[i] = (Edge){(OperatorId)*records, (uint32_t)slots[place] - 1};
    }
    graph->state_count = (uint32_t)state_count;
    graph->keys.count = state_count * key_words;
    graph->states.count = state_count * words;
    graph->edges.count += count;
}

void graph_add_edges(StateGraph *graph, const Word *records, size_t count) {
    if (!count)
        return;
    const bool is_cached = graph->state_count < CACHED_STATES;
    ticks_add(count * ((is_cached ? 10 : 20) + 3 * graph_record_words(graph)));
    if (graph->key_words == 1)
        add_edges(graph, records, count, 1);
    else if (graph->key_words == 2)
        add_edges(graph, records, count, 2);
    else
        add_edges(graph, records, count, graph->key_words);
}

void graph_seal(StateGraph *graph) {
    free(graph->slots);
    graph->slots = NULL;
    if (graph->has_own_keys)
        VECTOR_FREE(graph->keys);
}

void graph_free(StateGraph *graph) {
    graph_seal(graph);
    VECTOR_FREE(graph->keys);
    VECTOR_FREE(graph->states);
    VECTOR_FREE(graph->bounds);
    VECTOR_FREE(graph->first_edge);
    VECTOR_FREE(graph->edges);
    VECTOR_FREE(graph->layer_ends);
}
