#include "search/optimal/harvest.h"

#include "ddnnf/trim.h"

#include <assert.h>

typedef struct {
    NodeId source;
    OperatorId label;
    NodeId target;
} KeptEdge;

/* Nodes are numbered as they are met. The start is number 0 from the outset. */
typedef struct {
    AStar *search;
    CostGraph *graph;
    Work *work;
    uint32_t *numbers;  /* by node of the search, plus one */
    IdVector originals; /* by number */
    VECTOR(KeptEdge) edges;
    BucketQueue queue;
    Cost *least; /* NULL, or what is wanted in place of the edges: see harvest_operators */
} Harvest;

/* Notes a way from the node to a goal, and returns the node's number. */
static NodeId offer(Harvest *harvest, NodeId node, Cost cost, uint32_t steps) {
    if (!harvest->numbers[node]) {
        VECTOR_PUSH(harvest->originals, node);
        VECTOR_PUSH(harvest->graph->remainders, (Remainder){.cost = INT64_MAX});
        harvest->numbers[node] = (uint32_t)harvest->originals.count;
    }
    const NodeId number = harvest->numbers[node] - 1;
    assert(harvest->graph->remainders.items);
    Remainder *known = &harvest->graph->remainders.items[number];
    if (cost < known->cost || (cost == known->cost && steps < known->steps)) {
        *known = (Remainder){cost, steps, 0};
        bucket_queue_push(&harvest->queue, (HeapEntry){cost, steps, number});
    }
    return number;
}

/* Dijkstra's algorithm, against the edges. */
static void walk_back(Harvest *harvest, Cost most) {
    AStar *search = harvest->search;
    offer(harvest, 0, INT64_MAX, 0);
    VECTOR_EACH (goal, search->goals)
        if (search->nodes.items[*goal].spent <= most)
            offer(harvest, *goal, 0, 0);
    while (!bucket_queue_is_empty(&harvest->queue) && work_poll(harvest->work)) {
        const HeapEntry next = bucket_queue_first(&harvest->queue);
        bucket_queue_pop(&harvest->queue);
        const Remainder known = harvest->graph->remainders.items[next.id];
        if (next.key != known.cost || next.tie != known.steps)
            continue;
        uint32_t entry = search->nodes.items[harvest->originals.items[next.id]].last_arrival;
        for (; entry && WORK_RESERVE(harvest->work, harvest->edges, 1);
             entry = search->arrivals.items[entry - 1].earlier) {
            const AStarArrival *arrival = &search->arrivals.items[entry - 1];
            ticks_add(3 * (size_t)TICKS_PER_CACHE_MISS);
            const AStarNode *from = &search->nodes.items[arrival->source];
            if (entry <= from->void_edges)
                continue;
            const Cost cost = astar_edge_cost(search, arrival->source, arrival->label);
            const Cost total = from->spent + cost + known.cost;
            if (total > most)
                continue;
            const NodeId source =
                offer(harvest, arrival->source, known.cost + cost, known.steps + 1);
            if (!harvest->least)
                VECTOR_PUSH(harvest->edges, (KeptEdge){source, arrival->label, next.id});
            else if (total < harvest->least[arrival->label])
                harvest->least[arrival->label] = total;
        }
    }
}

static void arrange_edges(Harvest *harvest) {
    CostGraph *graph = harvest->graph;
    Work *work = harvest->work;
    const uint32_t count = (uint32_t)harvest->originals.count;
    graph->first_edge = WORK_ARRAY(work, size_t, (size_t)count + 2);
    graph->edges = WORK_ARRAY(work, Edge, harvest->edges.count);
    graph->costs = WORK_ARRAY(work, Cost, harvest->edges.count);
    graph->cheapest = WORK_ARRAY(work, uint32_t, count);
    if (work->failed)
        return;
    graph->node_count = count;
    VECTOR_EACH (kept, harvest->edges)
        graph->first_edge[kept->source + 2]++;
    for (NodeId node = 0; node < count; node++) {
        graph->first_edge[node + 2] += graph->first_edge[node + 1];
        graph->cheapest[node] = node + 1;
    }
    VECTOR_EACH (kept, harvest->edges) {
        const size_t first = graph->first_edge[kept->source + 1]++;
        graph->edges[first] = (Edge){kept->label, kept->target};
        graph->costs[first] =
            astar_edge_cost(harvest->search, harvest->originals.items[kept->source], kept->label);
    }
}

/* Returns each node's number in the search. */
static IdVector gather(AStar *search, Cost most, CostGraph *graph, Cost *least, Work *work) {
    *graph = (CostGraph){.limit = UINT32_MAX};
    Harvest harvest = {.search = search, .graph = graph, .work = work};
    harvest.least = least;
    if (search->goals.count &&
        (harvest.numbers = WORK_ARRAY(work, uint32_t, search->nodes.count))) {
        walk_back(&harvest, most);
        if (graph->remainders.items[0].cost != INT64_MAX && !least)
            arrange_edges(&harvest);
    }
    free(harvest.numbers);
    VECTOR_FREE(harvest.edges);
    bucket_queue_free(&harvest.queue);
    return harvest.originals;
}

bool harvest_crop(AStar *search, Cost most, Crop *crop, Work *work) {
    if (crop->is_whole && crop->most == most)
        return true;
    crop_free(crop);
    crop->originals = gather(search, most, &crop->graph, NULL, work);
    crop->most = most;
    crop->is_whole = !work->failed && astar_has_all_within(search, most);
    return !work->failed;
}

void crop_free(Crop *crop) {
    cost_graph_free(&crop->graph);
    VECTOR_FREE(crop->originals);
    *crop = (Crop){0};
}

bool harvest_operators(AStar *search, Cost most, Cost *least, Work *work) {
    for (OperatorId id = 0; id < search->fd_task->task->operator_count; id++)
        least[id] = INT64_MAX;
    CostGraph graph;
    IdVector originals = gather(search, most, &graph, least, work);
    VECTOR_FREE(originals);
    cost_graph_free(&graph);
    return !work->failed;
}

bool harvest_circuit(const AStar *search, const Crop *crop, uint32_t horizon, Circuit **circuit,
                     Work *work) {
    const StateLayout *layout = search->fd_task->layout;
    const SymmetryReduction *reduction = search->table.key_maker.reduction;
    const CostGraph graph = crop->graph;
    const size_t count = graph.node_count;
    uint16_t *bounds = WORK_ARRAY(work, uint16_t, count);
    Word *states = WORK_ARRAY(work, Word, count * layout->words);
    for (NodeId node = 0; node < count && work_poll(work); node++) {
        bounds[node] = graph.remainders.items[node].steps > 0;
        memcpy(states + (size_t)node * layout->words,
               node_table_state(&search->table, crop->originals.items[node]),
               layout->words * sizeof *states);
    }
    const ExplicitGraph plans = {.task = layout->task,
                                 .node_count = graph.node_count,
                                 .first_edge = graph.first_edge,
                                 .edges = graph.edges,
                                 .bounds = bounds,
                                 .states = states,
                                 .words = layout->words,
                                 .layout = layout,
                                 .symmetry = reduction ? reduction->group : NULL};
    /* Only the cheapest plans leave no room for a walk that is dearer than any of them. */
    if (circuit_from_graph(&plans, horizon, work, circuit) && count &&
        search->heuristic->measure == MEASURE_COST && graph.remainders.items[0].cost == crop->most)
        (*circuit)->costs_below = crop->most + 1;
    free(bounds);
    free(states);
    return !work->failed;
}
