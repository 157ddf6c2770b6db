#include "ddnnf/reason/graph/product.h"

#include "ddnnf/reason/graph/readings.h"
#include "ddnnf/trim.h"

#include <string.h>

/* The memory of a monitor that has accepted, which needs no more following. */
static const uint32_t ACCEPTED = NO_ID;
static const uint32_t REJECTED = NO_ID - 1;

typedef struct {
    NodeId base;
    uint32_t memory;
} NodeKey;

typedef struct {
    uint32_t memory;
    NodeId unhashed; /* the next older copy of its base node that is not hashed, plus one */
} Copy;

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

    /* Memories are numbered as they appear, and most are not met again once a higher one has come.
     * So each base node has its highest copy at hand, and the others are hashed only on demand. */
    NodeId *highest_copy; /* for each base node the open and the accepted one, plus one */
    Interner older_keys;
    IdVector older_copies;

    VECTOR(Copy) copies;
    IdVector bases, targets, labels, layer_ends;
    VECTOR(uint16_t) bounds;
    VECTOR(size_t) first_edge;
} Product;

static NodeId add_node(Product *product, NodeKey key, NodeId unhashed) {
    product->bases.items[product->bases.count++] = key.base;
    product->copies.items[product->copies.count] = (Copy){key.memory, unhashed};
    return (NodeId)product->copies.count++;
}

static NodeId find_or_add_copy(Product *product, NodeKey key, NodeId *highest) {
    Copy *copies = product->copies.items;
    if (!*highest || copies[*highest - 1].memory < key.memory)
        *highest = add_node(product, key, *highest) + 1;
    Copy *copy = &copies[*highest - 1];
    if (copy->memory == key.memory)
        return *highest - 1;
    for (; copy->unhashed; copy->unhashed = copies[copy->unhashed - 1].unhashed) {
        intern(&product->older_keys, &(NodeKey){key.base, copies[copy->unhashed - 1].memory},
               sizeof key);
        VECTOR_PUSH(product->older_copies, copy->unhashed - 1);
    }
    const uint32_t older = intern(&product->older_keys, &key, sizeof key);
    if (older == product->older_copies.count)
        VECTOR_PUSH(product->older_copies, add_node(product, key, 0));
    return product->older_copies.items[older];
}

static inline NodeId find_or_add_node(Product *product, NodeKey key) {
    NodeId *highest = &product->highest_copy[2 * (size_t)key.base + (key.memory == ACCEPTED)];
    if (*highest && (key.memory == ACCEPTED || intern_count(&product->memories) == 1))
        return *highest - 1;
    return find_or_add_copy(product, key, highest);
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

static uint32_t memory_after(Product *product, uint32_t from, size_t edge, uint32_t time) {
    const uint32_t digest = readings_digest(&product->readings, edge);
    if (digest == NO_ID)
        return run_monitor(product, from, edge, time);
    MonitorMove *move = &product->known_moves[(from * 73 + digest) % KNOWN_MOVES];
    if (move->from_plus_one != from + 1 || move->digest != digest)
        *move = (MonitorMove){from + 1, digest, run_monitor(product, from, edge, time)};
    return move->to;
}

static bool make_room(Product *product, size_t degree) {
    Work *work = product->work;
    if (product->copies.count + degree >= NO_ID / 2)
        return work_note(work, FAIL(work->error, ERROR_SIZE,
                                    "not finished: these constraints need more than %u nodes",
                                    NO_ID / 2));
    return WORK_RESERVE(work, product->copies, degree) &&
           WORK_RESERVE(work, product->bases, degree) &&
           WORK_RESERVE(work, product->targets, degree) &&
           WORK_RESERVE(work, product->labels, degree) && WORK_RESERVE(work, product->bounds, 1) &&
           WORK_RESERVE(work, product->first_edge, 1);
}

/* `time` is that of the node's successors. */
static void expand(Product *product, NodeId id, uint32_t time) {
    const Circuit *base = product->base;
    const NodeKey from = {product->bases.items[id], product->copies.items[id].memory};
    if (!make_room(product, circuit_degree(base, from.base)))
        return;
    const bool refuses_to_end =
        circuit_is_goal(base, from.base) && from.memory != ACCEPTED &&
        advance(product, from.memory, MOMENT_END, readings_at_end(&product->readings, from.base)) !=
            DECISION_TRUE;
    product->bounds.items[product->bounds.count++] = base->to_goal[from.base] + refuses_to_end;
    EDGES_EACH (edge, base, from.base) {
        if (time + base->to_goal[edge->target] > product->limit)
            continue;
        NodeKey to = {edge->target, ACCEPTED};
        if (from.memory != ACCEPTED)
            to.memory = memory_after(product, from.memory, (size_t)(edge - base->edges), time);
        if (to.memory == REJECTED)
            continue;
        product->targets.items[product->targets.count++] = find_or_add_node(product, to);
        product->labels.items[product->labels.count++] =
            product->taken ? (uint32_t)(edge - base->edges) : edge->label;
    }
    product->first_edge.items[product->first_edge.count++] = product->targets.count;
}

static void explore(Product *product, uint32_t first_memory) {
    Work *work = product->work;
    product->highest_copy = WORK_ARRAY(work, NodeId, 2 * (size_t)product->base->state_count);
    VECTOR_PUSH(product->first_edge, 0);
    if (make_room(product, 1))
        find_or_add_node(product, (NodeKey){0, first_memory});
    for (NodeId id = 0; id < product->copies.count && !work->failed;) {
        VECTOR_PUSH(product->layer_ends, (uint32_t)product->copies.count);
        for (; id < VECTOR_LAST(product->layer_ends) && work_tick(work); id++)
            expand(product, id, (uint32_t)product->layer_ends.count);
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
    free(product->highest_copy);
    intern_free(&product->older_keys);
    free(product->older_copies.items);
    free(product->copies.items);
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

Circuit *circuit_product(const Circuit *graph, const Query *query, bool negated, uint32_t **taken,
                         Work *work) {
    Monitor monitor = monitor_new(graph->task, query, negated);
    Product product = {
        .base = graph, .limit = graph->limit, .work = work, .taken = taken, .last_from = ACCEPTED};
    product.last_readings = NEW_ARRAY(Reading, monitor.probes.count);
    product.memory = NEW_ARRAY(int64_t, monitor.width);
    if (readings_init(&product.readings, graph, &monitor, work)) {
        const Decision outcome = monitor_advance(
            &monitor, MOMENT_START, readings_at_start(&product.readings), product.memory);
        product.narrower = outcome == DECISION_FALSE;
        if (outcome == DECISION_OPEN)
            explore(&product, intern(&product.memories, product.memory,
                                     monitor.width * sizeof *product.memory));
    }
    readings_free(&product.readings);
    monitor_free(&monitor);
    return finish(&product);
}

Circuit *circuit_shorten(const Circuit *graph, uint32_t limit, uint32_t **taken, Work *work) {
    Product product = {
        .base = graph, .limit = limit, .work = work, .taken = taken, .narrower = true};
    explore(&product, ACCEPTED);
    return finish(&product);
}
