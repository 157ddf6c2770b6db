#include "ddnnf/reason/graph/product.h"

#include "ddnnf/reason/graph/readings.h"

#include <string.h>

/* The memory of a monitor that has accepted, which needs no more following. */
static const uint32_t ACCEPTED = NO_ID;
static const uint32_t REJECTED = NO_ID - 1;
enum { FAR = UINT16_MAX };

typedef struct {
    NodeId base;
    uint32_t memory;
} NodeKey;

typedef struct {
    NodeKey key;
    uint16_t from_start, to_goal;
    NodeId unhashed; /* the next older copy of its base node that is not hashed, plus one */
} Node;

typedef struct {
    const PlanGraph *base;
    uint32_t limit;
    Work *work;
    Readings readings;
    bool narrower;

    Interner memories;
    int64_t *memory;
    /* The latest move of the monitor, which the next edge very often repeats. */
    uint32_t last_from, last_to;
    Reading *last_readings;

    /* Memories are numbered as they appear, and most are not met again once a higher one has come.
     * So each base node has its highest copy at hand, and the others are hashed only on demand. */
    NodeId *highest_copy; /* for each base node the open and the accepted one, plus one */
    Interner older_keys;
    IdVector older_copies;

    VECTOR(Node) nodes;
    VECTOR(size_t) first_edge;
    VECTOR(Edge) edges;
} Builder;

static NodeId add_node(Builder *builder, NodeKey key, uint32_t time, NodeId unhashed) {
    builder->nodes.items[builder->nodes.count] = (Node){key, (uint16_t)time, FAR, unhashed};
    return (NodeId)builder->nodes.count++;
}

static NodeId find_or_add_node(Builder *builder, NodeKey key, uint32_t time) {
    NodeId *highest = &builder->highest_copy[2 * (size_t)key.base + (key.memory == ACCEPTED)];
    if (!*highest || builder->nodes.items[*highest - 1].key.memory < key.memory)
        *highest = add_node(builder, key, time, *highest) + 1;
    Node *node = &builder->nodes.items[*highest - 1];
    if (node->key.memory == key.memory)
        return *highest - 1;
    for (; node->unhashed; node->unhashed = builder->nodes.items[node->unhashed - 1].unhashed) {
        intern(&builder->older_keys, &builder->nodes.items[node->unhashed - 1].key, sizeof key);
        VECTOR_PUSH(builder->older_copies, node->unhashed - 1);
    }
    const uint32_t older = intern(&builder->older_keys, &key, sizeof key);
    if (older == builder->older_copies.count)
        VECTOR_PUSH(builder->older_copies, add_node(builder, key, time, 0));
    return builder->older_copies.items[older];
}

static Outcome advance(Builder *builder, uint32_t from, Moment moment, const Reading *readings) {
    const Monitor *monitor = builder->readings.monitor;
    const int64_t *memory = intern_key(&builder->memories, from);
    for (size_t i = 0; i < monitor->width; i++)
        builder->memory[i] = memory[i];
    const Outcome outcome = monitor_advance(monitor, moment, readings, builder->memory);
    builder->narrower |= outcome == OUTCOME_FALSE;
    return outcome;
}

static uint32_t memory_after(Builder *builder, uint32_t from, size_t edge, uint32_t time) {
    const Monitor *monitor = builder->readings.monitor;
    const Reading *readings = readings_on_edge(&builder->readings, edge, time);
    const size_t size = monitor->probes.count * sizeof *readings;
    if (from == builder->last_from && memcmp(readings, builder->last_readings, size) == 0)
        return builder->last_to;
    memcpy(builder->last_readings, readings, size);
    builder->last_from = from;
    const Outcome outcome = advance(builder, from, MOMENT_STEP, readings);
    if (outcome == OUTCOME_OPEN)
        builder->last_to =
            intern(&builder->memories, builder->memory, monitor->width * sizeof *builder->memory);
    else
        builder->last_to = outcome == OUTCOME_TRUE ? ACCEPTED : REJECTED;
    return builder->last_to;
}

static bool make_room(Builder *builder, size_t degree) {
    Work *work = builder->work;
    if (builder->nodes.count + degree >= NO_ID / 2)
        return work_note(work, FAIL(work->error, ERROR_SIZE,
                                    "not finished: these constraints need more than %u nodes",
                                    NO_ID / 2));
    return WORK_RESERVE(work, builder->nodes, degree) &&
           WORK_RESERVE(work, builder->edges, degree) && WORK_RESERVE(work, builder->first_edge, 2);
}

static void expand(Builder *builder, NodeId id) {
    const PlanGraph *base = builder->base;
    const NodeKey from = builder->nodes.items[id].key;
    const uint32_t time = builder->nodes.items[id].from_start + 1U;
    if (!make_room(builder, base->first_edge[from.base + 1] - base->first_edge[from.base]))
        return;
    builder->first_edge.items[builder->first_edge.count++] = builder->edges.count;
    if (graph_is_goal(base, from.base) &&
        (from.memory == ACCEPTED ||
         advance(builder, from.memory, MOMENT_END,
                 readings_at_end(&builder->readings, from.base)) == OUTCOME_TRUE))
        builder->nodes.items[id].to_goal = 0;
    EDGES_EACH (edge, base, from.base) {
        if (time + base->to_goal[edge->target] > builder->limit)
            continue;
        NodeKey to = {edge->target, ACCEPTED};
        if (from.memory != ACCEPTED)
            to.memory = memory_after(builder, from.memory, (size_t)(edge - base->edges), time);
        if (to.memory != REJECTED)
            builder->edges.items[builder->edges.count++] =
                (Edge){edge->label, find_or_add_node(builder, to, time)};
    }
}

static void explore(Builder *builder, uint32_t first_memory) {
    Work *work = builder->work;
    builder->highest_copy = WORK_ARRAY(work, NodeId, 2 * (size_t)builder->base->node_count);
    if (!make_room(builder, 1))
        return;
    find_or_add_node(builder, (NodeKey){0, first_memory}, 0);
    for (NodeId id = 0; id < builder->nodes.count && work_tick(work); id++)
        expand(builder, id);
    if (!work->failed)
        builder->first_edge.items[builder->first_edge.count] = builder->edges.count;
}

static bool lower_distance(Builder *builder, NodeId id) {
    Node *node = &builder->nodes.items[id];
    if (node->to_goal == builder->base->to_goal[node->key.base])
        return false;
    uint32_t best = FAR;
    for (size_t i = builder->first_edge.items[id]; i < builder->first_edge.items[id + 1]; i++) {
        const uint32_t through = builder->nodes.items[builder->edges.items[i].target].to_goal + 1U;
        best = through < best ? through : best;
    }
    if (best >= node->to_goal || node->from_start + best > builder->limit)
        return false;
    node->to_goal = (uint16_t)best;
    return true;
}

/* A sweep from the last node follows any number of edges to later nodes. Every other edge of a
 * plan uses up a spare step, so sweeps are few, and no reversed graph is needed. */
static void find_distances(Builder *builder) {
    for (bool lowered = true; lowered;) {
        lowered = false;
        for (NodeId id = (NodeId)builder->nodes.count; id-- > 0 && work_tick(builder->work);)
            lowered |= lower_distance(builder, id);
    }
}

static void copy_live_part(Builder *builder, const NodeId *renamed, PlanGraph *graph) {
    NodeId kept = 0;
    for (NodeId id = 0; id < builder->nodes.count && work_tick(builder->work); id++) {
        const Node node = builder->nodes.items[id];
        if (node.to_goal == FAR)
            continue;
        graph->from_start[kept] = node.from_start;
        graph->to_goal[kept] = node.to_goal;
        graph->states[kept] = graph_state_id(builder->base, node.key.base);
        for (size_t i = builder->first_edge.items[id]; i < builder->first_edge.items[id + 1]; i++) {
            const Edge edge = builder->edges.items[i];
            if (node.from_start + 1U + builder->nodes.items[edge.target].to_goal <= builder->limit)
                builder->edges.items[graph->edge_count++] =
                    (Edge){edge.label, renamed[edge.target]};
        }
        graph->first_edge[++kept] = graph->edge_count;
    }
}

static void finish(Builder *builder, PlanGraph *graph) {
    Work *work = builder->work;
    find_distances(builder);
    NodeId *renamed = WORK_ARRAY(work, NodeId, builder->nodes.count);
    if (!renamed)
        return;
    *graph = (PlanGraph){.circuit = builder->base->circuit, .limit = builder->limit};
    for (NodeId id = 0; id < builder->nodes.count; id++)
        if (builder->nodes.items[id].to_goal != FAR)
            renamed[id] = graph->node_count++;
    graph->states = WORK_ARRAY(work, StateId, graph->node_count);
    graph->first_edge = WORK_ARRAY(work, size_t, graph->node_count + 1);
    graph->from_start = WORK_ARRAY(work, uint16_t, graph->node_count);
    graph->to_goal = WORK_ARRAY(work, uint16_t, graph->node_count);
    copy_live_part(builder, renamed, graph);
    free(renamed);
    if (work->failed) {
        plan_graph_free(graph);
        return;
    }
    graph->edges = mem_resize(builder->edges.items, graph->edge_count, sizeof *graph->edges);
    builder->edges.items = NULL;
    plan_graph_find_windows(graph);
}

static void builder_free(Builder *builder) {
    intern_free(&builder->memories);
    free(builder->memory);
    free(builder->last_readings);
    free(builder->highest_copy);
    intern_free(&builder->older_keys);
    free(builder->older_copies.items);
    free(builder->nodes.items);
    free(builder->first_edge.items);
    free(builder->edges.items);
}

bool plan_graph_product(const PlanGraph *graph, const Query *query, bool negated, Work *work,
                        PlanGraph *product, bool *narrower) {
    Monitor monitor = monitor_new(graph->circuit->task, query, negated);
    Builder builder = {.base = graph, .limit = graph->limit, .work = work, .last_from = ACCEPTED};
    builder.last_readings = NEW_ARRAY(Reading, monitor.probes.count);
    builder.memory = NEW_ARRAY(int64_t, monitor.width);
    if (readings_init(&builder.readings, graph, &monitor, work)) {
        const Outcome outcome = monitor_advance(
            &monitor, MOMENT_START, readings_at_start(&builder.readings), builder.memory);
        builder.narrower = outcome == OUTCOME_FALSE;
        if (outcome == OUTCOME_OPEN)
            explore(&builder, intern(&builder.memories, builder.memory,
                                     monitor.width * sizeof *builder.memory));
    }
    readings_free(&builder.readings);
    monitor_free(&monitor);
    *narrower = builder.narrower;
    if (builder.narrower)
        finish(&builder, product);
    builder_free(&builder);
    return !work->failed;
}

bool plan_graph_shorten(const PlanGraph *graph, uint32_t limit, Work *work, PlanGraph *shorter) {
    Builder builder = {.base = graph, .limit = limit, .work = work};
    explore(&builder, ACCEPTED);
    finish(&builder, shorter);
    builder_free(&builder);
    return !work->failed;
}
