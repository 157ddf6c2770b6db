#include "ddnnf/reason/atoms/avoid.h"

#include <assert.h>
#include <string.h>

typedef struct {
    Word seen;  /* the lanes that have reached the node */
    Word fresh; /* those of them that did so in the step being taken */
} Reached;

typedef struct {
    NodeId node;
    Word lanes;
} FrontierNode;

typedef struct {
    const Circuit *graph;
    Word *blocked; /* for each event, the lanes that must keep off it */
    Reached *visits;
    VECTOR(FrontierNode) now, next;
} AvoidSearch;

static void spread_from(AvoidSearch *search, FrontierNode from, uint32_t time, Work *work) {
    const Circuit *graph = search->graph;
    if (!WORK_RESERVE(work, search->next, circuit_degree(graph, from.node)))
        return;
    EDGES_EACH (edge, graph, from.node) {
        Reached *visit = &search->visits[edge->target];
        const Word gained = from.lanes & ~search->blocked[edge->label] & ~visit->seen;
        if (!gained || !circuit_in_time(graph, edge->target, time + 1))
            continue;
        if (!visit->fresh)
            VECTOR_PUSH(search->next, (FrontierNode){.node = edge->target});
        visit->seen |= gained;
        visit->fresh |= gained;
    }
}

/* Returns the lanes that reach no goal. */
static Word stuck_lanes(AvoidSearch *search, Word lanes, Work *work) {
    const Circuit *graph = search->graph;
    memset(search->visits, 0, graph->state_count * sizeof *search->visits);
    search->visits[0] = (Reached){lanes, lanes};
    search->next.count = 0;
    VECTOR_PUSH(search->next, (FrontierNode){0, lanes});
    for (uint32_t time = 0; lanes && search->next.count && !work->failed; time++) {
        const __typeof__(search->now) spare = search->now;
        search->now = search->next;
        search->next = spare;
        search->next.count = 0;
        VECTOR_EACH (entry, search->now) {
            entry->lanes = search->visits[entry->node].fresh;
            search->visits[entry->node].fresh = 0;
            if (circuit_is_goal(graph, entry->node))
                lanes &= ~entry->lanes;
        }
        VECTOR_EACH (entry, search->now)
            if (work_tick(work) && (entry->lanes &= lanes))
                spread_from(search, *entry, time, work);
    }
    return lanes;
}

static void block(Word *blocked, const IdVector *events, Word lane) {
    VECTOR_EACH (event, *events)
        blocked[*event] |= lane;
}

bool keep_unavoidable(const Events *events, AtomPairs *pairs, Work *work) {
    AvoidSearch search = {.graph = &events->graph};
    search.blocked = WORK_ARRAY(work, Word, events->count);
    search.visits = WORK_ARRAY(work, Reached, events->graph.state_count);
    size_t kept = 0;
    for (size_t first = 0; first < pairs->count && !work->failed; first += WORD_BITS) {
        const AtomPair *batch = pairs->items + first;
        memset(search.blocked, 0, events->count * sizeof *search.blocked);
        Word lanes = 0;
        for (size_t lane = 0; lane < WORD_BITS && first + lane < pairs->count; lane++) {
            block(search.blocked, &events->of_atom[batch[lane].first], (Word)1 << lane);
            block(search.blocked, &events->of_atom[batch[lane].second], (Word)1 << lane);
            lanes |= (Word)1 << lane;
        }
        const Word stuck = stuck_lanes(&search, lanes, work);
        BITSET_EACH (lane, &stuck, 1)
            pairs->items[kept++] = batch[lane];
    }
    pairs->count = kept;
    free(search.now.items);
    free(search.next.items);
    free(search.visits);
    free(search.blocked);
    return !work->failed;
}

typedef struct {
    NodeId node;
    uint32_t previous, length;
    OperatorId step;
} AvoidingWalk;

static void follow_trail(const AvoidingWalk *trails, uint32_t last, Plan *plan) {
    plan->count = trails[last].length;
    VECTOR_RESERVE(*plan, plan->count);
    for (uint32_t at = last; at; at = trails[at].previous)
        plan->items[trails[at].length - 1] = trails[at].step;
}

bool plan_avoiding(const Circuit *graph, const Events *events, uint32_t atom, Plan *plan,
                   Work *work) {
    Word *blocked = bitset_new(events->count);
    VECTOR_EACH (event, events->of_atom[atom])
        bitset_add(blocked, *event);
    Word *seen = WORK_ARRAY(work, Word, bitset_words(graph->state_count));
    AvoidingWalk *trails = WORK_ARRAY(work, AvoidingWalk, graph->state_count + 1);
    uint32_t at = 0;
    for (uint32_t count = 1; work_tick(work) && !circuit_is_goal(graph, trails[at].node); at++) {
        const AvoidingWalk from = trails[at];
        EDGES_EACH (edge, &events->graph, from.node) {
            if (bitset_has(seen, edge->target) || bitset_has(blocked, edge->label) ||
                !circuit_in_time(graph, edge->target, from.length + 1))
                continue;
            bitset_add(seen, edge->target);
            const OperatorId step = graph->edges[edge - events->graph.edges].label;
            trails[count++] = (AvoidingWalk){edge->target, at, from.length + 1, step};
        }
        assert(at + 1 < count);
    }
    if (!work->failed)
        follow_trail(trails, at, plan);
    free(trails);
    free(seen);
    free(blocked);
    return !work->failed;
}
