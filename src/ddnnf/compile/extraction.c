#include "ddnnf/compile/extraction.h"

#include <string.h>

enum { STATES_PER_POLL = 4096, SHORT_RUN = 24 };

struct Extraction {
    const StateGraph *graph;
    const StateLayout *layout;
    uint32_t horizon;

    /* First the distances to the goal, by sweeps from the last layer to the first. */
    uint16_t *to_goal; /* 1 more than the distance; 0 while no plan within the horizon is known */
    uint32_t layers_left;
    StateId position;
    bool sweep_again;

    /* Then the copy, breadth first. */
    Circuit *circuit;
    StateId *renamed; /* 1 more than the new number */
    StateId *original;
    StateId copied;
};

Extraction *extraction_new(const StateGraph *graph, const StateLayout *layout, uint32_t horizon) {
    Extraction *extraction = NEW(Extraction);
    *extraction =
        (Extraction){.graph = graph, .layout = layout, .horizon = horizon, .sweep_again = true};
    return extraction;
}

void extraction_free(Extraction *extraction) {
    if (!extraction)
        return;
    circuit_free(extraction->circuit);
    free(extraction->to_goal);
    free(extraction->renamed);
    free(extraction->original);
    free(extraction);
}

static void relax_state(Extraction *extraction, StateId state, uint32_t depth) {
    const StateGraph *graph = extraction->graph;
    uint16_t *to_goal = extraction->to_goal;
    const Estimate bound = graph->bounds.items[state];
    if (bound == ESTIMATE_DEAD_END || to_goal[state] == bound + 1)
        return;
    uint16_t nearest =
        ESTIMATE_DEAD_END; /* of the successors; an unknown one wraps around to this */
    for (size_t edge = graph->first_edge.items[state];
         bound && edge < graph->first_edge.items[state + 1]; edge++) {
        const uint16_t distance = (uint16_t)(to_goal[graph->targets.items[edge]] - 1);
        nearest = distance < nearest ? distance : nearest;
    }
    const uint32_t distance = bound ? nearest + 1U : 0;
    if (depth + distance > extraction->horizon || distance + 1 == to_goal[state])
        return;
    to_goal[state] = (uint16_t)(distance + 1);
    /* A sweep misses only edges that do not go one layer down, and those need a step to spare. */
    extraction->sweep_again |= depth + distance < extraction->horizon;
}

static bool find_distances(Extraction *extraction, Budget *budget, Error *error) {
    const IdVector *ends = &extraction->graph->layer_ends;
    while (extraction->layers_left || extraction->sweep_again) {
        if (!extraction->layers_left) {
            extraction->layers_left = (uint32_t)ends->count;
            extraction->position = (StateId)extraction->graph->bounds.count;
            extraction->sweep_again = false;
            continue;
        }
        const uint32_t depth = extraction->layers_left - 1;
        for (const StateId first = depth ? ends->items[depth - 1] : 0;
             extraction->position > first;) {
            if (extraction->position % STATES_PER_POLL == 0 && !budget_poll(budget, error))
                return false;
            relax_state(extraction, --extraction->position, depth);
        }
        extraction->layers_left--;
    }
    return true;
}

static bool allocate_circuit(Extraction *extraction, Budget *budget, Error *error) {
    const StateGraph *graph = extraction->graph;
    size_t states = 0, edges = 0; /* an upper bound, of which only the used part gets touched */
    for (size_t state = 0; state < graph->bounds.count; state++)
        if (extraction->to_goal[state]) {
            states++;
            edges += graph->first_edge.items[state + 1] - graph->first_edge.items[state];
        }
    Circuit *circuit = extraction->circuit = NEW(Circuit);
    *circuit = (Circuit){.task = extraction->layout->task,
                         .horizon = extraction->horizon,
                         .layout = layout_copy(extraction->layout)};
    if (!(circuit->first_edge = budget_alloc(budget, states + 1, sizeof(size_t), error)) ||
        !(circuit->edges = budget_alloc(budget, edges, sizeof(Edge), error)) ||
        !(circuit->from_start = budget_alloc(budget, states, sizeof(uint16_t), error)) ||
        !(circuit->to_goal = budget_alloc(budget, states, sizeof(uint16_t), error)) ||
        !(circuit->packed = budget_alloc(budget, states * graph->key_words, sizeof(Word), error)) ||
        !(extraction->renamed = budget_alloc(budget, graph->state_count, sizeof(StateId), error)) ||
        !(extraction->original = budget_alloc(budget, states, sizeof(StateId), error)))
        return false;
    if (states)
        extraction->renamed[0] = ++circuit->state_count;
    return true;
}

static int compare_labels(const void *left, const void *right) {
    const OperatorId a = ((const Edge *)left)->label, b = ((const Edge *)right)->label;
    return (a > b) - (a < b);
}

static void sort_edges(Edge *edges, size_t count) {
    if (count > SHORT_RUN) {
        qsort(edges, count, sizeof *edges, compare_labels);
        return;
    }
    for (size_t sorted = 1; sorted < count; sorted++) {
        const Edge edge = edges[sorted];
        size_t place = sorted;
        for (; place && edges[place - 1].label > edge.label; place--)
            edges[place] = edges[place - 1];
        edges[place] = edge;
    }
}

static void copy_state(Extraction *extraction, StateId id) {
    const StateGraph *graph = extraction->graph;
    Circuit *circuit = extraction->circuit;
    const StateId state = extraction->original[id];
    const uint32_t depth = circuit->from_start[id];
    circuit->to_goal[id] = extraction->to_goal[state] - 1;
    memcpy(circuit->packed + (size_t)id * graph->key_words, graph_key(graph, state),
           graph->key_words * sizeof(Word));

    Edge *edges = circuit->edges + circuit->edge_count;
    size_t count = 0;
    for (size_t edge = graph->first_edge.items[state]; edge < graph->first_edge.items[state + 1];
         edge++) {
        const StateId target = graph->targets.items[edge];
        if (extraction->to_goal[target] &&
            depth + extraction->to_goal[target] <= extraction->horizon)
            edges[count++] = (Edge){graph->labels.items[edge], target};
    }
    sort_edges(edges, count);
    for (size_t i = 0; i < count; i++) {
        const StateId target = edges[i].target;
        if (!extraction->renamed[target]) {
            extraction->original[circuit->state_count] = target;
            circuit->from_start[circuit->state_count] = (uint16_t)(depth + 1);
            extraction->renamed[target] = ++circuit->state_count;
        }
        edges[i].target = extraction->renamed[target] - 1;
    }
    circuit->first_edge[id + 1] = circuit->edge_count += count;
}

bool extraction_run(Extraction *extraction, Budget *budget, Circuit **circuit, Error *error) {
    budget_report(budget, "compiling: keeping the live ones of %u states",
                  extraction->graph->state_count);
    if (!extraction->to_goal &&
        !(extraction->to_goal =
              budget_alloc(budget, extraction->graph->state_count, sizeof(uint16_t), error)))
        return false;
    if (!find_distances(extraction, budget, error) ||
        (!extraction->circuit && !allocate_circuit(extraction, budget, error)))
        return false;
    for (; extraction->copied < extraction->circuit->state_count; extraction->copied++) {
        if (extraction->copied % STATES_PER_POLL == 0 && !budget_poll(budget, error))
            return false;
        copy_state(extraction, extraction->copied);
    }
    *circuit = extraction->circuit;
    extraction->circuit = NULL;
    (*circuit)->edges = mem_resize((*circuit)->edges, (*circuit)->edge_count, sizeof(Edge));
    return true;
}
