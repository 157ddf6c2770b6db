#include "ddnnf/trim.h"

#include "analysis/finite_domain/layout.h"
#include "analysis/symmetry/group.h"

#include <assert.h>

enum { NODES_PER_POLL = 4096, SHORT_RUN = 24 };

struct Trimmer {
    ExplicitGraph graph;
    uint32_t horizon;
    NodeId *order; /* the nodes by their distance from the start; NULL if they are in that order */
    IdVector own_ends;

    /* First the distances to the goal, by sweeps from the last layer to the first. */
    uint16_t *to_goal; /* 1 more than the distance; 0 while no plan within the horizon is known */
    uint32_t layers_left, position;
    uint32_t floor,
        next_floor; /* this sweep, and the next, finds no distance below; NO_ID if none */

    /* Then the copy, breadth first. */
    Circuit *circuit;
    NodeId *renamed; /* 1 more than the new number */
    NodeId *original;
    NodeId copied;
    bool copied_in_place;
};

Trimmer *trimmer_new(const ExplicitGraph *graph, uint32_t horizon) {
    Trimmer *trimmer = NEW(Trimmer);
    *trimmer = (Trimmer){.graph = *graph, .horizon = horizon, .next_floor = 0};
    return trimmer;
}

void trimmer_free(Trimmer *trimmer) {
    if (!trimmer)
        return;
    if (!trimmer->copied_in_place)
        free(trimmer->graph.own_edges);
    circuit_free(trimmer->circuit);
    free(trimmer->order);
    free(trimmer->own_ends.items);
    free(trimmer->to_goal);
    free(trimmer->renamed);
    free(trimmer->original);
    free(trimmer);
}

static inline NodeId target_of(const ExplicitGraph *graph, size_t edge) {
    return graph->own_edges ? graph->own_edges[edge].target : graph->targets[edge];
}

static inline OperatorId label_of(const ExplicitGraph *graph, size_t edge) {
    return graph->own_edges ? graph->own_edges[edge].label
           : graph->labels  ? graph->labels[edge]
                            : 0;
}

static bool find_layers(Trimmer *trimmer, Budget *budget, Error *error) {
    ExplicitGraph *graph = &trimmer->graph;
    if (graph->layer_ends.count || !graph->node_count)
        return true;
    NodeId *order = budget_alloc(budget, graph->node_count, sizeof *order, error);
    if (!order)
        return false;
    IdVector *ends = &trimmer->own_ends;
    Word *seen = bitset_new(graph->node_count);
    bitset_add(seen, 0);
    uint32_t at = 0, count = 1;
    for (ends->count = 0; at < count && ends->count <= trimmer->horizon;) {
        VECTOR_PUSH(*ends, count);
        for (; at < VECTOR_LAST(*ends); at++)
            for (size_t i = graph->first_edge[order[at]]; i < graph->first_edge[order[at] + 1]; i++)
                if (!bitset_has(seen, graph->targets[i]))
                    bitset_add(seen, order[count++] = graph->targets[i]);
    }
    free(seen);
    trimmer->order = order;
    ticks_add(20 * (size_t)count + 4 * graph->first_edge[graph->node_count]);
    graph->layer_ends = (IdList){ends->items, (uint32_t)ends->count};
    return true;
}

static void lower_distance(Trimmer *trimmer, NodeId node, uint32_t depth) {
    const ExplicitGraph *graph = &trimmer->graph;
    uint16_t *to_goal = trimmer->to_goal;
    const uint32_t bound = graph->bounds[node];
    ticks_add(2);
    const uint32_t least = bound > trimmer->floor ? bound : trimmer->floor;
    if (depth + least > trimmer->horizon || (uint16_t)(to_goal[node] - 1) <= least)
        return;
    uint16_t nearest = UINT16_MAX; /* of the successors; an unknown one wraps around to this */
    ticks_add(6 + graph->first_edge[node + 1] - graph->first_edge[node]);
    for (size_t edge = graph->first_edge[node], end = graph->first_edge[node + 1];
         bound && edge < end && nearest >= least; edge++) {
        const uint16_t distance = (uint16_t)(to_goal[target_of(graph, edge)] - 1);
        nearest = distance < nearest ? distance : nearest;
    }
    const uint32_t distance = bound ? nearest + 1U : 0;
    if (depth + distance > trimmer->horizon || distance + 1 == to_goal[node])
        return;
    to_goal[node] = (uint16_t)(distance + 1);
    /* A sweep misses only edges that do not go one layer down, and those need a step to spare. So
     * sweeps are few, and no reversed graph is needed. */
    if (depth + distance < trimmer->horizon && distance < trimmer->next_floor)
        trimmer->next_floor = distance + 1;
}

static bool find_distances(Trimmer *trimmer, Budget *budget, Error *error) {
    const IdList ends = trimmer->graph.layer_ends;
    while (ends.count && (trimmer->layers_left || trimmer->next_floor != NO_ID)) {
        if (!trimmer->layers_left) {
            trimmer->layers_left = ends.count;
            trimmer->position = ends.items[ends.count - 1];
            trimmer->floor = trimmer->next_floor;
            trimmer->next_floor = NO_ID;
        }
        const uint32_t depth = trimmer->layers_left - 1;
        for (const uint32_t first = depth ? ends.items[depth - 1] : 0; trimmer->position > first;) {
            if (trimmer->position % NODES_PER_POLL == 0 && !budget_poll(budget, error))
                return false;
            const uint32_t at = --trimmer->position;
            lower_distance(trimmer, trimmer->order ? trimmer->order[at] : at, depth);
        }
        trimmer->layers_left--;
    }
    return true;
}

bool circuit_allocate(const Circuit *like, size_t nodes, size_t edges, Budget *budget,
                      Circuit **circuit, Error *error) {
    Circuit *made = NEW(Circuit);
    *made = (Circuit){.task = like->task,
                      .horizon = like->horizon,
                      .limit = like->limit,
                      .words = like->words,
                      .layout = like->layout ? layout_copy(like->layout) : NULL,
                      .unpack = like->unpack,
                      .code = like->code};
    const bool ok = (made->first_edge = budget_alloc(budget, nodes + 1, sizeof(size_t), error)) &&
                    (made->edges = budget_alloc(budget, edges, sizeof(Edge), error)) &&
                    (made->from_start = budget_alloc(budget, nodes, sizeof(uint16_t), error)) &&
                    (made->to_goal = budget_alloc(budget, nodes, sizeof(uint16_t), error)) &&
                    (made->packed = budget_alloc(budget, nodes * like->words, sizeof(Word), error));
    if (!ok)
        circuit_free(made);
    *circuit = ok ? made : NULL;
    return ok;
}

static bool prepare_copy(Trimmer *trimmer, Budget *budget, Error *error) {
    const ExplicitGraph *graph = &trimmer->graph;
    size_t nodes = 0, edges = 0; /* an upper bound, of which only the used part gets touched */
    for (NodeId node = 0; node < graph->node_count; node++)
        if (trimmer->to_goal[node]) {
            nodes++;
            edges += graph->first_edge[node + 1] - graph->first_edge[node];
        }
    const Circuit like = {.task = graph->task,
                          .horizon = trimmer->horizon,
                          .limit = trimmer->horizon,
                          .words = graph->words,
                          .layout = (StateLayout *)graph->layout};
    if ((!trimmer->renamed &&
         !(trimmer->renamed = budget_alloc(budget, graph->node_count, sizeof(NodeId), error))) ||
        (!trimmer->original &&
         !(trimmer->original = budget_alloc(budget, nodes, sizeof(NodeId), error))) ||
        !circuit_allocate(&like, nodes, graph->own_edges ? 0 : edges, budget, &trimmer->circuit,
                          error))
        return false;
    if ((trimmer->copied_in_place = graph->own_edges != NULL)) {
        free(trimmer->circuit->edges);
        trimmer->circuit->edges = graph->own_edges;
    }
    trimmer->circuit->symmetry = group_share(graph->symmetry);
    if (nodes)
        trimmer->renamed[0] = ++trimmer->circuit->state_count;
    return true;
}

static int compare_labels(const void *left, const void *right) {
    const OperatorId a = ((const Edge *)left)->label, b = ((const Edge *)right)->label;
    return (a > b) - (a < b);
}

void edges_sort(Edge *edges, size_t count) {
    for (size_t sorted = 1; sorted < count; sorted++) {
        const Edge edge = edges[sorted];
        size_t place = sorted;
        for (; place && edges[place - 1].label > edge.label; place--)
            edges[place] = edges[place - 1];
        edges[place] = edge;
        if (sorted - place > SHORT_RUN) {
            qsort(edges, count, sizeof *edges, compare_labels);
            return;
        }
    }
}

static void copy_node(Trimmer *trimmer, NodeId id) {
    const ExplicitGraph *graph = &trimmer->graph;
    Circuit *circuit = trimmer->circuit;
    const NodeId node = trimmer->original[id];
    const uint32_t depth = circuit->from_start[id];
    assert(!graph->own_edges || !id || node > trimmer->original[id - 1]);
    circuit->to_goal[id] = trimmer->to_goal[node] - 1;
    const size_t state = graph->state_of ? graph->state_of[node] : node;
    for (size_t i = 0; i < graph->words; i++)
        circuit->packed[(size_t)id * graph->words + i] = graph->states[state * graph->words + i];

    Edge *edges = circuit->edges + circuit->edge_count;
    size_t count = 0;
    for (size_t edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++) {
        const NodeId target = target_of(graph, edge);
        if (trimmer->to_goal[target] && depth + trimmer->to_goal[target] <= trimmer->horizon)
            edges[count++] = (Edge){label_of(graph, edge), target};
    }
    edges_sort(edges, count);
    ticks_add(20 + 4 * count + graph->first_edge[node + 1] - graph->first_edge[node]);
    for (size_t i = 0; i < count; i++) {
        const NodeId target = edges[i].target;
        if (!trimmer->renamed[target]) {
            trimmer->original[circuit->state_count] = target;
            circuit->from_start[circuit->state_count] = (uint16_t)(depth + 1);
            trimmer->renamed[target] = ++circuit->state_count;
        }
        edges[i].target = trimmer->renamed[target] - 1;
    }
    circuit->first_edge[id + 1] = circuit->edge_count += count;
}

/* The lowest from_start of a node that an edge leads back or sideways to. */
static uint32_t find_first_recurring(const Circuit *circuit) {
    if (!circuit->state_count || circuit->to_goal[0] == circuit->limit)
        return circuit->limit + 1;
    NodeId lowest = NO_ID, layer_end = 0;
    for (NodeId node = 0; node < circuit->state_count && lowest > 0; node++) {
        while (layer_end < circuit->state_count &&
               circuit->from_start[layer_end] == circuit->from_start[node])
            layer_end++;
        EDGES_EACH (edge, circuit, node)
            if (edge->target < layer_end && edge->target < lowest)
                lowest = edge->target;
    }
    return lowest == NO_ID ? circuit->limit + 1 : circuit->from_start[lowest];
}

void circuit_finish(Circuit *circuit) {
    circuit->edges = mem_resize(circuit->edges, circuit->edge_count, sizeof(Edge));
    circuit->first_recurring = find_first_recurring(circuit);
    circuit->windows = NEW_ARRAY(NodeRange, circuit->limit + 1);
    NodeRange window = {0, 0};
    for (uint32_t time = 0; time <= circuit->limit; time++) {
        if (time <= circuit->first_recurring)
            window.begin = window.end;
        while (window.end < circuit->state_count && circuit->from_start[window.end] <= time)
            window.end++;
        while (window.begin < window.end && !circuit_in_time(circuit, window.begin, time))
            window.begin++;
        circuit->windows[time] = window;
    }
}

bool trimmer_run(Trimmer *trimmer, Budget *budget, Circuit **circuit, Error *error) {
    const uint32_t nodes = trimmer->graph.node_count;
    budget_report(budget, "compiling: keeping the live ones of %u states", nodes);
    if (!trimmer->to_goal &&
        !(trimmer->to_goal = budget_alloc(budget, nodes, sizeof(uint16_t), error)))
        return false;
    if (!find_layers(trimmer, budget, error) || !find_distances(trimmer, budget, error) ||
        (!trimmer->circuit && !prepare_copy(trimmer, budget, error)))
        return false;
    for (; trimmer->copied < trimmer->circuit->state_count; trimmer->copied++) {
        if (trimmer->copied % NODES_PER_POLL == 0 && !budget_poll(budget, error))
            return false;
        copy_node(trimmer, trimmer->copied);
    }
    *circuit = trimmer->circuit;
    trimmer->circuit = NULL;
    circuit_finish(*circuit);
    return true;
}

bool circuit_from_graph(const ExplicitGraph *graph, uint32_t horizon, Budget *budget,
                        Circuit **circuit, Error *error) {
    Trimmer *trimmer = trimmer_new(graph, horizon);
    const bool finished = trimmer_run(trimmer, budget, circuit, error);
    trimmer_free(trimmer);
    return finished;
}
