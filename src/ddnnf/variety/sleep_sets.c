#include "ddnnf/variety/sleep_sets.h"

typedef struct BlindAlley {
    SleepSet asleep;
    uint32_t steps;
    uint32_t earlier; /* the node's entry before this one, plus one */
} BlindAlley;

static bool leads_to(const Circuit *graph, NodeId node, OperatorId label, NodeId target) {
    EDGES_EACH (edge, graph, node)
        if (edge->label >= label)
            return edge->label == label && edge->target == target;
    return false;
}

SleepSet sleep_set_after(const Circuit *graph, NodeId node, SleepSet asleep, size_t position) {
    const Edge *edges = graph->edges + graph->first_edge[node], taken = edges[position];
    const Edge *later = graph->edges + graph->first_edge[taken.target];
    const size_t degree = circuit_degree(graph, taken.target);
    const size_t end = degree < WORD_BITS ? degree : WORD_BITS;
    SleepSet candidates = position < WORD_BITS ? asleep | (((Word)1 << position) - 1) : ~(Word)0;
    SleepSet after = 0;
    for (size_t at = 0; candidates && at < end; candidates &= candidates - 1) {
        ticks_add(10);
        const Edge other = edges[__builtin_ctzll(candidates)];
        while (at < end && later[at].label < other.label)
            at++;
        if (at < end && later[at].label == other.label &&
            leads_to(graph, other.target, taken.label, later[at].target))
            after |= (Word)1 << at;
    }
    return after;
}

BlindAlleys blind_alleys_new(const Circuit *graph, Work *work) {
    return (BlindAlleys){.latest = WORK_ARRAY(work, uint32_t, graph->state_count)};
}

void blind_alleys_free(BlindAlleys *alleys) {
    free(alleys->latest);
    VECTOR_FREE(alleys->entries);
}

void blind_alleys_add(BlindAlleys *alleys, NodeId node, uint32_t steps, SleepSet asleep,
                      Work *work) {
    if (alleys->entries.count == NO_ID || !WORK_RESERVE(work, alleys->entries, 1))
        return;
    VECTOR_PUSH(alleys->entries, (BlindAlley){asleep, steps, alleys->latest[node]});
    alleys->latest[node] = (uint32_t)alleys->entries.count;
}

bool blind_alleys_have(const BlindAlleys *alleys, NodeId node, uint32_t steps, SleepSet asleep) {
    for (uint32_t entry = alleys->latest[node]; entry;) {
        ticks_add(5);
        const BlindAlley *alley = &alleys->entries.items[entry - 1];
        if (alley->steps == steps && !(alley->asleep & ~asleep))
            return true;
        entry = alley->earlier;
    }
    return false;
}
