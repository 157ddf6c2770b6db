#include "ddnnf/compile/graph.h"

enum { FIRST_SLOT_BITS = 8, MOST_STATES = 2000000000, SLOTS_PER_POLL = 1 << 20 };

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
    free(graph->slots);
    graph->slots = slots;
    graph->slot_bits = bits;
    return true;
}

bool graph_reserve(StateGraph *graph, size_t expansions, size_t successors, Budget *budget,
                   Error *error) {
    const size_t states = graph->state_count + successors,
                 edges = graph->targets.count + successors;
    if (states > MOST_STATES)
        return FAIL(error, ERROR_MEMORY, "not finished: the limit of %d states was reached",
                    MOST_STATES);
    return grow_slots(graph, states, budget, error) &&
           VECTOR_TRY_RESERVE(graph->keys, states * graph->key_words, budget, error) &&
           VECTOR_TRY_RESERVE(graph->bounds, graph->bounds.count + expansions, budget, error) &&
           VECTOR_TRY_RESERVE(graph->first_edge, graph->bounds.count + expansions + 1, budget,
                              error) &&
           VECTOR_TRY_RESERVE(graph->targets, edges, budget, error) &&
           VECTOR_TRY_RESERVE(graph->labels, edges, budget, error) &&
           (!graph->has_own_keys ||
            VECTOR_TRY_RESERVE(graph->states, states * graph->words, budget, error));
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
    VECTOR_FREE(graph->targets);
    VECTOR_FREE(graph->labels);
    VECTOR_FREE(graph->layer_ends);
}
