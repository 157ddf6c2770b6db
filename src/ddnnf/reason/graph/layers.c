#include "ddnnf/reason/graph/layers.h"

/* A cell stands for a key: twice its node, plus one if the plan has ended. */
typedef struct {
    const Circuit *graph;
    bool final_states;
    VECTOR(size_t) now, next; /* the keys of two layers */
    uint32_t *position;       /* of each key in `next`, plus one */
} Unroller;

static void add_edge(Layers *layers, Unroller *unroller, OperatorId label, size_t key) {
    if (!unroller->position[key]) {
        VECTOR_PUSH(unroller->next, key);
        unroller->position[key] = (uint32_t)unroller->next.count;
    }
    VECTOR_PUSH(layers->edges, (Edge){label, unroller->position[key] - 1});
}

static void add_cell(Layers *layers, Unroller *unroller, size_t key, uint32_t time, Work *work) {
    const Circuit *graph = unroller->graph;
    const NodeId node = (NodeId)(key / 2);
    const bool ended = key % 2;
    const size_t degree = circuit_degree(graph, node) + 1;
    if (!circuit_visit(graph, node, 6, work) || !WORK_RESERVE(work, layers->edges, degree) ||
        !WORK_RESERVE(work, unroller->next, degree) || !WORK_RESERVE(work, layers->nodes, 1) ||
        !WORK_RESERVE(work, layers->first_edge, 1))
        return;
    layers->nodes.items[layers->nodes.count++] = node;
    if (!ended)
        EDGES_EACH (edge, graph, node)
            if (circuit_in_time(graph, edge->target, time + 1))
                add_edge(layers, unroller, edge->label, 2 * (size_t)edge->target);
    if ((ended || circuit_is_goal(graph, node)) && time < graph->horizon)
        add_edge(layers, unroller, STAY, unroller->final_states ? key | 1 : 1);
    layers->first_edge.items[layers->first_edge.count++] = layers->edges.count;
}

bool layers_init(Layers *layers, const Circuit *graph, bool final_states, Work *work) {
    const uint32_t horizon = graph->horizon;
    *layers = (Layers){.first_cell = NEW_ARRAY(size_t, horizon + 2)};
    VECTOR_PUSH(layers->first_edge, 0);
    Unroller unroller = {.graph = graph, .final_states = final_states};
    unroller.position = WORK_ARRAY(work, uint32_t, 2 * (size_t)graph->state_count);
    VECTOR_PUSH(unroller.next, 0);
    for (uint32_t time = 0; time <= horizon && !work->failed; time++) {
        const __typeof__(unroller.now) spare = unroller.now;
        unroller.now = unroller.next;
        unroller.next = spare;
        unroller.next.count = 0;
        VECTOR_EACH (key, unroller.now)
            unroller.position[*key] = 0;
        VECTOR_EACH (key, unroller.now)
            add_cell(layers, &unroller, *key, time, work);
        layers->first_cell[time + 1] = layers->nodes.count;
    }
    free(unroller.now.items);
    free(unroller.next.items);
    free(unroller.position);
    return !work->failed;
}

void layers_free(Layers *layers) {
    free(layers->first_cell);
    free(layers->first_edge.items);
    free(layers->edges.items);
    free(layers->nodes.items);
}
