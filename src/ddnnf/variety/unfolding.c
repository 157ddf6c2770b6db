#include "ddnnf/variety/unfolding.h"

#include "base/containers/digraph.h"
#include "ddnnf/trim.h"
#include "task/state.h"

typedef struct PathUnfolder PathUnfolder;

/* Appends to `key` what is remembered after a step that leaves `left` more. False if it is barred.
 */
typedef bool Remember(PathUnfolder *unfolder, IdList memory, Edge step, uint32_t left);

struct PathUnfolder {
    const Circuit *graph;
    Work *work;
    Remember *remember;
    uint32_t limit;
    bool ends_early; /* a plan may have fewer steps than the limit */
    size_t most_nodes;

    StateId *states; /* for loops: by node */
    /* For loops, by state: the fewest steps to a goal, and the strongly connected component. */
    uint16_t *to_goal;
    uint32_t *components;

    IdVector key; /* a node of the graph, and then the memory */
    Interner layer, next_layer;
    VECTOR(size_t) first_edge;
    IdVector targets, labels, originals, layer_ends;
    VECTOR(uint16_t) bounds;
};

static void expand(PathUnfolder *unfolder, uint32_t index, uint32_t left) {
    const Circuit *graph = unfolder->graph;
    Work *work = unfolder->work;
    const uint32_t *key = intern_key(&unfolder->layer, index);
    const NodeId node = key[0];
    const IdList memory = {key + 1,
                           (uint32_t)(intern_length(&unfolder->layer, index) / sizeof *key) - 1};
    const size_t degree = circuit_degree(graph, node);
    if (!WORK_RESERVE(work, unfolder->first_edge, 1) ||
        !WORK_RESERVE(work, unfolder->originals, 1) || !WORK_RESERVE(work, unfolder->bounds, 1) ||
        !WORK_RESERVE(work, unfolder->targets, degree) ||
        !WORK_RESERVE(work, unfolder->labels, degree))
        return;
    ticks_add((degree + 2) * (10 + 2 * (size_t)memory.count));
    VECTOR_PUSH(unfolder->originals, node);
    VECTOR_PUSH(unfolder->bounds, unfolder->ends_early ? graph->to_goal[node] : (uint16_t)left);
    EDGES_EACH (edge, graph, node) {
        unfolder->key.count = 0;
        VECTOR_PUSH(unfolder->key, edge->target);
        if (graph->to_goal[edge->target] >= left ||
            !unfolder->remember(unfolder, memory, *edge, left - 1))
            continue;
        const uint32_t copy =
            intern(&unfolder->next_layer, unfolder->key.items, unfolder->key.count * sizeof *key);
        VECTOR_PUSH(unfolder->targets, VECTOR_LAST(unfolder->layer_ends) + copy);
        VECTOR_PUSH(unfolder->labels, edge->label);
    }
    VECTOR_PUSH(unfolder->first_edge, unfolder->targets.count);
    if (VECTOR_LAST(unfolder->layer_ends) + (size_t)intern_count(&unfolder->next_layer) >
        unfolder->most_nodes)
        work_note(work, FAIL(work->error, ERROR_SIZE,
                             "not finished: these plans need a graph of more than %zu nodes",
                             unfolder->most_nodes));
}

static Circuit *trimmed(const PathUnfolder *unfolder) {
    const Circuit *base = unfolder->graph;
    const ExplicitGraph copies = {
        .task = base->task,
        .node_count = (uint32_t)unfolder->originals.count,
        .first_edge = unfolder->first_edge.items,
        .targets = unfolder->targets.items,
        .labels = unfolder->labels.items,
        .bounds = unfolder->bounds.items,
        .states = base->packed,
        .words = base->words,
        .layout = base->layout,
        .state_of = unfolder->originals.items,
        .layer_ends = {unfolder->layer_ends.items, (uint32_t)unfolder->layer_ends.count}};
    Work *work = unfolder->work;
    Circuit *circuit = NULL;
    if (!work->failed)
        work_note(work,
                  circuit_from_graph(&copies, base->horizon, work->budget, &circuit, work->error));
    if (circuit) {
        circuit->unpack = base->unpack;
        circuit->code = base->code;
    }
    return circuit;
}

/* Starts from the key, and frees the unfolder. */
static Circuit *unfold(PathUnfolder *unfolder) {
    VECTOR_PUSH(unfolder->first_edge, 0);
    intern(&unfolder->layer, unfolder->key.items, unfolder->key.count * sizeof(uint32_t));
    for (uint32_t left = unfolder->limit; intern_count(&unfolder->layer); left--) {
        const uint32_t size = intern_count(&unfolder->layer);
        VECTOR_PUSH(unfolder->layer_ends, (uint32_t)unfolder->originals.count + size);
        for (uint32_t index = 0; index < size && work_poll(unfolder->work); index++)
            expand(unfolder, index, left);
        intern_free(&unfolder->layer);
        unfolder->layer = unfolder->next_layer;
        unfolder->next_layer = (Interner){0};
    }
    Circuit *circuit = trimmed(unfolder);
    free(unfolder->states);
    free(unfolder->to_goal);
    free(unfolder->components);
    VECTOR_FREE(unfolder->key);
    VECTOR_FREE(unfolder->first_edge);
    VECTOR_FREE(unfolder->targets);
    VECTOR_FREE(unfolder->labels);
    VECTOR_FREE(unfolder->originals);
    VECTOR_FREE(unfolder->layer_ends);
    VECTOR_FREE(unfolder->bounds);
    return circuit;
}

/* ---- Without loops ---- */

/* The start has number 0. */
static StateId *number_states(const Circuit *graph, Work *work) {
    StateId *states = WORK_ARRAY(work, StateId, graph->state_count);
    Interner known = {0};
    Word *state = state_copy(graph->task, graph->task->initial_state);
    for (NodeId node = 0; node < graph->state_count && work_poll(work); node++) {
        circuit_state(graph, node, state);
        states[node] = intern(&known, state, state_words(graph->task) * sizeof *state);
    }
    free(state);
    intern_free(&known);
    return states;
}

/* The memory holds the visited states, sorted, but for those that no plan can come back to. */
static bool remember_states(PathUnfolder *unfolder, IdList memory, Edge step, uint32_t left) {
    const StateId entered = unfolder->states[step.target];
    bool placed = unfolder->to_goal[entered] >= left;
    VECTOR_EACH (state, memory) {
        if (*state == entered)
            return false;
        if (!placed && *state > entered) {
            VECTOR_PUSH(unfolder->key, entered);
            placed = true;
        }
        if (unfolder->to_goal[*state] < left &&
            unfolder->components[*state] == unfolder->components[entered])
            VECTOR_PUSH(unfolder->key, *state);
    }
    if (!placed)
        VECTOR_PUSH(unfolder->key, entered);
    return true;
}

static void study_states(PathUnfolder *unfolder) {
    const Circuit *graph = unfolder->graph;
    const uint32_t count = graph->state_count;
    ArcVector arcs = {0};
    unfolder->states = number_states(graph, unfolder->work);
    unfolder->to_goal = WORK_ARRAY(unfolder->work, uint16_t, count);
    if (!WORK_RESERVE(unfolder->work, arcs, graph->edge_count))
        return;
    memset(unfolder->to_goal, UINT8_MAX, count * sizeof *unfolder->to_goal);
    for (NodeId node = 0;
         node < graph->state_count && circuit_visit(graph, node, 15, unfolder->work); node++) {
        const StateId state = unfolder->states[node];
        if (graph->to_goal[node] < unfolder->to_goal[state])
            unfolder->to_goal[state] = graph->to_goal[node];
        EDGES_EACH (edge, graph, node)
            VECTOR_PUSH(arcs, (Arc){state, unfolder->states[edge->target]});
    }
    Digraph states = digraph_take(count, &arcs);
    unfolder->components = digraph_components(&states);
    digraph_free(&states);
}

Circuit *unfold_loopless(const Circuit *graph, Work *work) {
    PathUnfolder unfolder = {.graph = graph,
                             .work = work,
                             .remember = remember_states,
                             .limit = graph->limit,
                             .ends_early = true,
                             .most_nodes = NO_ID / 2};
    budget_report(work->budget, "leaving the loops out of %zu edges", graph->edge_count);
    study_states(&unfolder);
    VECTOR_PUSH(unfolder.key, 0);
    VECTOR_PUSH(unfolder.key, 0);
    return unfold(&unfolder);
}

/* ---- With one multiset ---- */

/* The memory holds the operators that are still to come. */
static bool remember_operators(PathUnfolder *unfolder, IdList memory, Edge step, uint32_t left) {
    (void)left;
    const size_t taken = ids_find(memory.items, memory.count, step.label);
    for (size_t i = 0; taken != SIZE_MAX && i < memory.count; i++)
        if (i != taken)
            VECTOR_PUSH(unfolder->key, memory.items[i]);
    return taken != SIZE_MAX;
}

Circuit *unfold_reorderings(const Circuit *graph, const Plan *plan, size_t most_nodes, Work *work) {
    PathUnfolder unfolder = {.graph = graph,
                             .work = work,
                             .remember = remember_operators,
                             .limit = (uint32_t)plan->count,
                             .most_nodes = most_nodes};
    VECTOR_PUSH(unfolder.key, 0);
    VECTOR_EACH (id, *plan) {
        VECTOR_PUSH(unfolder.key, *id);
        uint32_t *sorted = unfolder.key.items + 1;
        for (size_t at = unfolder.key.count - 2; at && sorted[at - 1] > *id; at--) {
            sorted[at] = sorted[at - 1];
            sorted[at - 1] = *id;
        }
    }
    return unfold(&unfolder);
}
