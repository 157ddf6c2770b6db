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
            if (circuit_visit(graph, entry->node, 3, work) && (entry->lanes &= lanes))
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
    uint32_t previous, length, event;
} AvoidingWalk;

/* A* (Hart, Nilsson and Raphael), with the distances of the whole graph for its heuristic. */
typedef struct {
    const Circuit *graph;
    Word *blocked;
    uint16_t *shortest; /* to each node so far, plus one */
    VECTOR(AvoidingWalk) walks;
    IdVector *open; /* walks, by the least length of a plan that begins with them */
} DetourSearch;

static void extend_walk(DetourSearch *search, uint32_t id, Work *work) {
    const Circuit *graph = search->graph;
    const AvoidingWalk from = search->walks.items[id];
    if (!WORK_RESERVE(work, search->walks, circuit_degree(graph, from.node)))
        return;
    EDGES_EACH (edge, graph, from.node) {
        const uint32_t length = from.length + 1;
        uint16_t *shortest = &search->shortest[edge->target];
        if ((*shortest && *shortest <= length + 1) || bitset_has(search->blocked, edge->label) ||
            !circuit_in_time(graph, edge->target, length))
            continue;
        *shortest = (uint16_t)(length + 1);
        VECTOR_PUSH(search->open[length + graph->to_goal[edge->target]],
                    (uint32_t)search->walks.count);
        VECTOR_PUSH(search->walks, (AvoidingWalk){edge->target, id, length, edge->label});
    }
}

bool tally_plan_avoiding(const Events *events, uint32_t atom, uint32_t *times, Work *work) {
    const Circuit *graph = &events->graph;
    DetourSearch search = {.graph = graph,
                           .blocked = bitset_new(events->count),
                           .shortest = WORK_ARRAY(work, uint16_t, graph->state_count),
                           .open = NEW_ARRAY(IdVector, graph->limit + 1)};
    if (atom != NO_ID)
        VECTOR_EACH (event, events->of_atom[atom])
            bitset_add(search.blocked, *event);
    VECTOR_PUSH(search.walks, (AvoidingWalk){0});
    uint32_t id = 0;
    for (uint32_t least = 0; circuit_visit(graph, search.walks.items[id].node, 4, work) &&
                             !circuit_is_goal(graph, search.walks.items[id].node);) {
        const AvoidingWalk *walk = &search.walks.items[id];
        if (!id || search.shortest[walk->node] > walk->length)
            extend_walk(&search, id, work);
        while (least < graph->limit && !search.open[least].count)
            least++;
        assert(search.open[least].count || work->failed);
        id = work->failed ? 0 : VECTOR_POP(search.open[least]);
    }
    for (; id && !work->failed; id = search.walks.items[id].previous)
        times[search.walks.items[id].event]++;
    id_vectors_free(search.open, graph->limit + 1);
    free(search.walks.items);
    free(search.shortest);
    free(search.blocked);
    return !work->failed;
}
