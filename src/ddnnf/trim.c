#include "ddnnf/trim.h"

#include "analysis/finite_domain/layout.h"
#include "analysis/symmetry/group.h"
#include "ddnnf/parallel.h"

#include <assert.h>
#include <string.h>

enum { SHORT_RUN = 24 };

struct Trimmer {
    ExplicitGraph graph;
    uint32_t horizon;
    uint32_t layers_done; /* by the sweep or the copy that is under way */
    NodeId nodes_done;    /* of the next layer */
    uint32_t depth;       /* of that layer */

    /* First the distances to the goal, by sweeps from the last layer to the first. Each is stored
     * plus one, and is 0 while no plan within the horizon is known. */
    _Atomic uint16_t *to_goal;
    uint32_t floor;              /* this sweep finds no distance below it; NO_ID after the last */
    _Atomic uint32_t next_floor; /* the same for the next */

    /* Then the live nodes close ranks, and so do their edges, in place. */
    Circuit *circuit;
    NodeId *live_before; /* by node, and for the end */
};

Trimmer *trimmer_new(const ExplicitGraph *graph, uint32_t horizon) {
    Trimmer *trimmer = NEW(Trimmer);
    *trimmer = (Trimmer){.graph = *graph, .horizon = horizon, .next_floor = NO_ID};
    return trimmer;
}

void trimmer_free(Trimmer *trimmer) {
    if (!trimmer)
        return;
    free(trimmer->graph.edges);
    circuit_free(trimmer->circuit);
    free(trimmer->to_goal);
    free(trimmer->live_before);
    free(trimmer);
}

/* Goes on through the layers, until the work fails or none is left. */
static bool pass_over_layers(Trimmer *trimmer, PartPass pass, bool backwards, Work *work) {
    const ExplicitGraph *graph = &trimmer->graph;
    const IdList ends = graph->layer_ends;
    for (; trimmer->layers_done < ends.count; trimmer->layers_done++, trimmer->nodes_done = 0) {
        const uint32_t depth = trimmer->depth =
            backwards ? ends.count - 1 - trimmer->layers_done : trimmer->layers_done;
        const NodeId first = depth ? ends.items[depth - 1] : 0, end = ends.items[depth];
        pass.ticks_per_node =
            10 + 2 * (graph->first_edge[end] - graph->first_edge[first]) / (end - first + 1);
        resume_pass(&pass, (NodeRange){first, end}, &trimmer->nodes_done, work);
        if (work->failed)
            return false;
    }
    trimmer->layers_done = 0;
    return true;
}

/* An unknown distance wraps around to UINT16_MAX. A sweep may or may not see what another thread
 * finds in the same layer: either is an upper bound. */
static inline uint16_t known_distance(const _Atomic uint16_t *to_goal, NodeId node) {
    return (uint16_t)(atomic_load_explicit(&to_goal[node], memory_order_relaxed) - 1);
}

static void lower_distances(void *context, Part part) {
    Trimmer *trimmer = context;
    const ExplicitGraph graph = trimmer->graph;
    _Atomic uint16_t *const to_goal = trimmer->to_goal;
    const uint32_t left = trimmer->horizon - trimmer->depth, floor = trimmer->floor;
    uint32_t next_floor = NO_ID;
    size_t ticks = 2 * (size_t)(part.nodes.end - part.nodes.begin);
    for (NodeId node = part.nodes.begin;
         trimmer->depth <= trimmer->horizon && node < part.nodes.end; node++) {
        const uint32_t bound = graph.bounds[node], least = bound > floor ? bound : floor;
        const uint16_t before = known_distance(to_goal, node);
        if (least > left || before <= least)
            continue;
        uint16_t nearest = UINT16_MAX;
        ticks += 6 + graph.first_edge[node + 1] - graph.first_edge[node];
        for (size_t edge = graph.first_edge[node], end = graph.first_edge[node + 1];
             bound && edge < end && nearest >= least; edge++) {
            const uint16_t distance = known_distance(to_goal, graph.edges[edge].target);
            nearest = distance < nearest ? distance : nearest;
        }
        const uint32_t distance = bound ? nearest + 1U : 0;
        if (distance > left || distance == before)
            continue;
        atomic_store_explicit(&to_goal[node], (uint16_t)(distance + 1), memory_order_relaxed);
        /* A sweep misses only edges that do not go one layer down, and those need a step to spare.
         * So sweeps are few, and no reversed graph is needed. */
        if (distance < left && distance < next_floor)
            next_floor = distance + 1;
    }
    ticks_add(ticks);
    for (uint32_t known = trimmer->next_floor;
         next_floor < known &&
         !atomic_compare_exchange_weak(&trimmer->next_floor, &known, next_floor);)
        continue;
}

static bool find_distances(Trimmer *trimmer, Work *work) {
    for (; trimmer->floor != NO_ID; trimmer->floor = atomic_exchange(&trimmer->next_floor, NO_ID))
        if (!pass_over_layers(trimmer, (PartPass){trimmer, .visit = lower_distances}, true, work))
            return false;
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

/* A live node's first parent is live too, so the live nodes are in breadth-first order already. */
static bool number_live_nodes(Trimmer *trimmer, Work *work) {
    const ExplicitGraph *graph = &trimmer->graph;
    free(trimmer->live_before);
    NodeId *live_before = trimmer->live_before = WORK_ARRAY(work, NodeId, graph->node_count + 1);
    if (!live_before)
        return false;
    NodeId count = 0;
    for (NodeId node = 0; node < graph->node_count; node++)
        live_before[node + 1] = count += known_distance(trimmer->to_goal, node) != UINT16_MAX;
    const Circuit like = {.task = graph->task,
                          .horizon = trimmer->horizon,
                          .limit = trimmer->horizon,
                          .words = graph->words,
                          .layout = (StateLayout *)graph->layout};
    if (!circuit_allocate(&like, count, 0, work->budget, &trimmer->circuit, work->error))
        return false;
    trimmer->circuit->state_count = count;
    trimmer->circuit->symmetry = group_share(graph->symmetry);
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

/* Leaves the live edges at the start of the part's own, and counts `first_edge` from there. */
static void copy_live_nodes(void *context, Part part) {
    const Trimmer *trimmer = context;
    const ExplicitGraph graph = trimmer->graph;
    const Circuit circuit = *trimmer->circuit;
    const _Atomic uint16_t *const to_goal = trimmer->to_goal;
    const NodeId *const live_before = trimmer->live_before;
    const uint32_t depth = trimmer->depth, left = trimmer->horizon - depth;
    Edge *const kept = graph.edges + graph.first_edge[part.nodes.begin];
    size_t count = 0, ticks = 0;
    for (NodeId node = part.nodes.begin; node < part.nodes.end; node++) {
        const NodeId id = live_before[node];
        if (live_before[node + 1] == id)
            continue;
        circuit.from_start[id] = (uint16_t)depth;
        circuit.to_goal[id] = known_distance(to_goal, node);
        const size_t state = graph.state_of ? graph.state_of[node] : node;
        for (size_t i = 0; i < graph.words; i++)
            circuit.packed[(size_t)id * graph.words + i] = graph.states[state * graph.words + i];
        for (size_t at = graph.first_edge[node], end = graph.first_edge[node + 1]; at < end; at++) {
            const Edge edge = kept[count] = graph.edges[at];
            assert(at + 1 == end || edge.label < graph.edges[at + 1].label);
            count += known_distance(to_goal, edge.target) < left;
        }
        ticks += 20 + graph.first_edge[node + 1] - graph.first_edge[node];
        circuit.first_edge[id + 1] = count;
    }
    for (size_t i = 0; i < count; i++)
        kept[i].target = live_before[kept[i].target];
    ticks_add(ticks + 4 * count);
}

static void close_gap(void *context, Part part) {
    const Trimmer *trimmer = context;
    const ExplicitGraph *graph = &trimmer->graph;
    Circuit *circuit = trimmer->circuit;
    const size_t before = circuit->edge_count;
    const NodeId end = trimmer->live_before[part.nodes.end];
    for (NodeId id = trimmer->live_before[part.nodes.begin]; id < end; id++)
        circuit->first_edge[id + 1] += before;
    circuit->edge_count = circuit->first_edge[end];
    if (circuit->edge_count > before)
        memmove(graph->edges + before, graph->edges + graph->first_edge[part.nodes.begin],
                (circuit->edge_count - before) * sizeof(Edge));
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
    Work work = {.budget = budget, .error = error};
    budget_report(budget, "compiling: keeping the live ones of %u states", nodes);
    if ((!trimmer->to_goal && !(trimmer->to_goal = WORK_ARRAY(&work, _Atomic uint16_t, nodes))) ||
        !find_distances(trimmer, &work) ||
        (!trimmer->circuit && !number_live_nodes(trimmer, &work)) ||
        !pass_over_layers(trimmer,
                          (PartPass){trimmer, .visit = copy_live_nodes, .gather = close_gap}, false,
                          &work))
        return false;
    *circuit = trimmer->circuit;
    free((*circuit)->edges);
    (*circuit)->edges = trimmer->graph.edges;
    trimmer->circuit = NULL;
    trimmer->graph.edges = NULL;
    circuit_finish(*circuit);
    return true;
}

bool circuit_from_ordered_graph(const ExplicitGraph *graph, uint32_t horizon, Work *work,
                                Circuit **circuit) {
    Trimmer *trimmer = trimmer_new(graph, horizon);
    if (!work->failed)
        work_note(work, trimmer_run(trimmer, work->budget, circuit, work->error));
    trimmer_free(trimmer);
    return !work->failed;
}

bool circuit_from_graph(const ExplicitGraph *graph, uint32_t horizon, Work *work,
                        Circuit **circuit) {
    const NodeId nodes = graph->node_count;
    NodeId *order = WORK_ARRAY(work, NodeId, nodes), *renamed = WORK_ARRAY(work, NodeId, nodes);
    size_t *first_edge = WORK_ARRAY(work, size_t, nodes + 1);
    uint16_t *bounds = WORK_ARRAY(work, uint16_t, nodes);
    Edge *edges = WORK_ARRAY(work, Edge, nodes ? graph->first_edge[nodes] : 0);
    IdVector ends = {0};
    NodeId count = nodes > 0;
    for (NodeId id = 0; id < count && work_poll(work); id++) {
        if (!id || id == VECTOR_LAST(ends))
            VECTOR_PUSH(ends, count);
        const size_t first = graph->first_edge[order[id]];
        const size_t degree = graph->first_edge[order[id] + 1] - first;
        Edge *own = edges + first_edge[id];
        for (size_t i = 0; i < degree; i++)
            own[i] = graph->edges[first + i];
        edges_sort(own, degree);
        for (Edge *edge = own; edge < own + degree; edge++) {
            if (edge->target && !renamed[edge->target])
                order[renamed[edge->target] = count++] = edge->target;
            edge->target = renamed[edge->target];
        }
        first_edge[id + 1] = first_edge[id] + degree;
        bounds[id] = graph->bounds[order[id]];
        ticks_add(20 + 4 * degree);
    }
    ExplicitGraph ordered = *graph;
    ordered.node_count = count;
    ordered.first_edge = first_edge;
    ordered.bounds = bounds;
    ordered.edges = edges;
    ordered.state_of = order;
    ordered.layer_ends = (IdList){ends.items, (uint32_t)ends.count};
    const bool is_made = circuit_from_ordered_graph(&ordered, horizon, work, circuit);
    void *const blocks[] = {order, renamed, first_edge, bounds, ends.items};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    return is_made;
}
