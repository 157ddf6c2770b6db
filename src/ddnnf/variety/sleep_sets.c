#include "ddnnf/variety/sleep_sets.h"

typedef struct DeadEnd {
    SleepSet asleep;
    uint32_t steps;
    uint32_t earlier; /* the node's entry before this one, plus one */
} DeadEnd;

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

DeadEnds dead_ends_new(const Circuit *graph, Work *work) {
    return (DeadEnds){.latest = WORK_ARRAY(work, uint32_t, graph->state_count)};
}

void dead_ends_free(DeadEnds *dead_ends) {
    free(dead_ends->latest);
    VECTOR_FREE(dead_ends->entries);
}

void dead_ends_add(DeadEnds *dead_ends, NodeId node, uint32_t steps, SleepSet asleep, Work *work) {
    if (dead_ends->entries.count == NO_ID || !WORK_RESERVE(work, dead_ends->entries, 1))
        return;
    VECTOR_PUSH(dead_ends->entries, (DeadEnd){asleep, steps, dead_ends->latest[node]});
    dead_ends->latest[node] = (uint32_t)dead_ends->entries.count;
}

bool dead_ends_have(const DeadEnds *dead_ends, NodeId node, uint32_t steps, SleepSet asleep) {
    for (uint32_t entry = dead_ends->latest[node]; entry;) {
        ticks_add(5);
        const DeadEnd *dead_end = &dead_ends->entries.items[entry - 1];
        if (dead_end->steps == steps && !(dead_end->asleep & ~asleep))
            return true;
        entry = dead_end->earlier;
    }
    return false;
}
