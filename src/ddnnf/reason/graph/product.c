#include "ddnnf/reason/graph/product.h"

#include "ddnnf/reason/graph/copies.h"
#include "ddnnf/reason/graph/occurrence.h"
#include "ddnnf/trim.h"

#include <string.h>

/* The memory of a monitor that has accepted, which needs no more following. */
static const uint32_t ACCEPTED = NO_ID;
static const uint32_t REJECTED = NO_ID - 1;

enum { KNOWN_MOVES = 256 };

typedef struct {
    uint32_t from_plus_one, digest, to;
} MonitorMove;

typedef struct {
    const Circuit *base;
    uint32_t limit;
    Work *work;
    Readings readings;
    bool narrower;
    uint32_t **taken; /* if set, labels are positions among the base's edges until the end */

    Interner memories;
    int64_t *memory;
    /* The latest move of the monitor, which the next edge very often repeats. */
    uint32_t last_from, last_to;
    Reading *last_readings;
    MonitorMove known_moves[KNOWN_MOVES]; /* others, where readings have a digest */

    /* Most constraints have no memory but their first. Each base node has its copy with that, and
     * the accepted one, at hand, plus one. */
    NodeId (*usual_copies)[2];
    Copies copies;

    IdVector bases, memory_of, targets, labels, layer_ends;
    VECTOR(uint16_t) bounds;
    VECTOR(size_t) first_edge;
} Product;

static NodeId add_node(Product *product, NodeId base, uint32_t memory) {
    product->bases.items[product->bases.count++] = base;
    product->memory_of.items[product->memory_of.count] = memory;
    return (NodeId)product->memory_of.count++;
}

static inline NodeId find_or_add_node(Product *product, NodeId base, uint32_t memory) {
    if (memory == ACCEPTED || memory == 0) {
        NodeId *usual = &product->usual_copies[base][memory == ACCEPTED];
        if (!*usual)
            *usual = add_node(product, base, memory) + 1;
        return *usual - 1;
    }
    NodeId node = copies_find(&product->copies, base, memory);
    if (node == NO_ID)
        copies_add(&product->copies, base, memory, node = add_node(product, base, memory),
                   product->work);
    return node;
}

static Decision advance(Product *product, uint32_t from, Moment moment, const Reading *readings) {
    const Monitor *monitor = product->readings.monitor;
    const int64_t *memory = intern_key(&product->memories, from);
    for (size_t i = 0; i < monitor->width; i++)
        product->memory[i] = memory[i];
    const Decision outcome = monitor_advance(monitor, moment, readings, product->memory);
    product->narrower |= outcome == DECISION_FALSE;
    return outcome;
}

static uint32_t run_monitor(Product *product, uint32_t from, size_t edge, uint32_t time) {
    const Monitor *monitor = product->readings.monitor;
    const Reading *readings = readings_on_edge(&product->readings, edge, time);
    const size_t size = monitor->probes.count * sizeof *readings;
    if (from == product->last_from && memcmp(readings, product->last_readings, size) == 0)
        return product->last_to;
    memcpy(product->last_readings, readings, size);
    product->last_from = from;
    const Decision outcome = advance(product, from, MOMENT_STEP, readings);
    if (outcome == DECISION_OPEN)
        product->last_to =
            intern(&product->memories, product->memory, monitor->width * sizeof *product->memory);
    else
        product->last_to = outcome == DECISION_TRUE ? ACCEPTED : REJECTED;
    return product->last_to;
}

static inline uint32_t memory_after(Product *product, uint32_t from, size_t edge, NodeId target,
                                    uint32_t time) {
    const Readings *readings = &product->readings;
    if (!readings->has_digests)
        return run_monitor(product, from, edge, time);
    const size_t probes = readings->monitor->probes.count;
    const uint32_t digest = probes == 1 ? readings_digest(readings->tables, 1, edge, target)
                                        : readings_digest(readings->tables, probes, edge, target);
    MonitorMove *move = &product->known_moves[(from * 73 + digest) % KNOWN_MOVES];
    if (move->from_plus_one != from + 1 || move->digest != digest)
        *move = (MonitorMove){from + 1, digest, run_monitor(product, from, edge, time)};
    return move->to;
}

static bool make_room(Product *product, size_t degree) {
    Work *work = product->work;
    return copies_allow(product->bases.count + degree, work) &&
           WORK_RESERVE(work, product->memory_of, degree) &&
           WORK_RESERVE(work, product->bases, degree) &&
           WORK_RESERVE(work, product->targets, degree) &&
           WORK_RESERVE(work, product->labels, degree) && WORK_RESERVE(work, product->bounds, 1) &&
           WORK_RESERVE(work, product->first_edge, 1);
}

/* `time` is that of the node's successors. */
static inline void expand(Product *product, const Circuit *base, NodeId id, uint32_t time) {
    const NodeId node = product->bases.items[id];
    const uint32_t from = product->memory_of.items[id];
    if (!make_room(product, circuit_degree(base, node)))
        return;
    const bool refuses_to_end = circuit_is_goal(base, node) && from != ACCEPTED &&
                                advance(product, from, MOMENT_END,
                                        readings_at_end(&product->readings, node)) != DECISION_TRUE;
    product->bounds.items[product->bounds.count++] = base->to_goal[node] + refuses_to_end;
    size_t count = product->targets.count;
    const size_t lead = circuit_lead(base, node);
    EDGES_EACH (edge, base, node) {
        const NodeId ahead = edge[lead].target;
        __builtin_prefetch(base->to_goal + ahead);
        __builtin_prefetch(product->usual_copies + ahead);
        if (time + base->to_goal[edge->target] > product->limit)
            continue;
        const size_t position = (size_t)(edge - base->edges);
        const uint32_t to =
            from == ACCEPTED ? from : memory_after(product, from, position, edge->target, time);
        if (to == REJECTED)
            continue;
        product->targets.items[count] = find_or_add_node(product, edge->target, to);
        product->labels.items[count++] = product->taken ? (uint32_t)position : edge->label;
    }
    product->targets.count = product->labels.count = count;
    product->first_edge.items[product->first_edge.count++] = count;
}

static void explore(Product *product, uint32_t first_memory) {
    Work *work = product->work;
    const Circuit base = *product->base;
    product->usual_copies = work_alloc(work, base.state_count, sizeof *product->usual_copies);
    product->copies = copies_new(base.state_count, work);
    VECTOR_PUSH(product->first_edge, 0);
    if (make_room(product, 1))
        find_or_add_node(product, 0, first_memory);
    for (NodeId id = 0; id < product->bases.count && !work->failed;) {
        VECTOR_PUSH(product->layer_ends, (uint32_t)product->bases.count);
        for (; id < VECTOR_LAST(product->layer_ends) &&
               circuit_visit(&base, product->bases.items[id], 8, work);
             id++)
            expand(product, &base, id, (uint32_t)product->layer_ends.count);
    }
}

static void restore_labels(const Product *product, Circuit *live) {
    uint32_t *taken = *product->taken = WORK_ARRAY(product->work, uint32_t, live->edge_count);
    for (size_t edge = 0; taken && edge < live->edge_count; edge++) {
        taken[edge] = live->edges[edge].label;
        live->edges[edge].label = product->base->edges[taken[edge]].label;
    }
}

/* Frees the product, and returns its live part if that is narrower than the base. */
static Circuit *finish(Product *product) {
    const Circuit *base = product->base;
    Work *work = product->work;
    intern_free(&product->memories);
    free(product->memory);
    free(product->last_readings);
    free(product->usual_copies);
    copies_free(&product->copies);
    free(product->memory_of.items);
    const ExplicitGraph graph = {
        .task = base->task,
        .node_count = (uint32_t)product->bases.count,
        .first_edge = product->first_edge.items,
        .targets = product->targets.items,
        .labels = product->labels.items,
        .bounds = product->bounds.items,
        .states = base->packed,
        .words = base->words,
        .layout = base->layout,
        .state_of = product->bases.items,
        .layer_ends = {product->layer_ends.items, (uint32_t)product->layer_ends.count}};
    Circuit *live = NULL;
    if (product->narrower && !work->failed &&
        work_note(work,
                  circuit_from_graph(&graph, product->limit, work->budget, &live, work->error))) {
        live->horizon = base->horizon;
        live->unpack = base->unpack;
        live->code = base->code;
    }
    free(product->bases.items);
    free(product->targets.items);
    free(product->labels.items);
    free(product->layer_ends.items);
    free(product->bounds.items);
    free(product->first_edge.items);
    if (live && product->taken)
        restore_labels(product, live);
    if (!work->failed)
        return live;
    circuit_free(live);
    return NULL;
}

static Circuit *follow_monitor(const Readings *readings, uint32_t **taken, Work *work) {
    const Monitor *monitor = readings->monitor;
    Product product = {.base = readings->graph,
                       .limit = readings->graph->limit,
                       .work = work,
                       .readings = *readings,
                       .taken = taken,
                       .last_from = ACCEPTED,
                       .last_readings = NEW_ARRAY(Reading, monitor->probes.count),
                       .memory = NEW_ARRAY(int64_t, monitor->width)};
    const Decision outcome = monitor_advance(monitor, MOMENT_START,
                                             readings_at_start(&product.readings), product.memory);
    product.narrower = outcome == DECISION_FALSE;
    if (outcome == DECISION_OPEN)
        explore(&product,
                intern(&product.memories, product.memory, monitor->width * sizeof *product.memory));
    return finish(&product);
}

Circuit *circuit_product(const Circuit *graph, const Query *query, bool negated, uint32_t **taken,
                         Work *work) {
    const bool is_always = query->kind == QUERY_ALWAYS;
    Monitor monitor = monitor_new(graph->task, query, negated);
    Readings readings;
    Circuit *product = NULL;
    if (readings_init(&readings, graph, &monitor, work))
        product = is_always || query->kind == QUERY_OCCURS || query->kind == QUERY_SOMETIME
                      ? circuit_by_occurrence(&readings, negated == is_always, taken, work)
                      : follow_monitor(&readings, taken, work);
    readings_free(&readings);
    monitor_free(&monitor);
    return product;
}

Circuit *circuit_shorten(const Circuit *graph, uint32_t limit, uint32_t **taken, Work *work) {
    Product product = {
        .base = graph, .limit = limit, .work = work, .taken = taken, .narrower = true};
    explore(&product, ACCEPTED);
    return finish(&product);
}
