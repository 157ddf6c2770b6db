#include "ddnnf/reason/graph/events.h"

#include "task/state.h"

Atoms atoms_of_ids(const Task *task, const IdVector *ids) {
    Atoms atoms = {0};
    VECTOR_EACH (id, *ids)
        VECTOR_PUSH(atoms, *id < task->fact_count ? (Atom){true, *id}
                                                  : (Atom){false, *id - task->fact_count});
    return atoms;
}

/* Where each operator and fact is among the atoms, plus one; zero for the others. */
typedef struct {
    uint32_t *of_operator, *of_fact;
    Word *facts;
} Positions;

static bool any_asked(const Positions *positions, IdList facts) {
    VECTOR_EACH (fact, facts)
        if (positions->of_fact[*fact])
            return true;
    return false;
}

static bool depends_on_state(const Task *task, const Positions *positions) {
    if (bitset_next(positions->facts, state_words(task), task->basic_fact_count) != SIZE_MAX)
        return true;
    for (OperatorId id = 0; id < task->operator_count; id++)
        for (uint32_t i = 0; i < task->operators[id].effect_count; i++)
            if (any_asked(positions, task->operators[id].effects[i].adds))
                return true;
    return false;
}

static void mark(Events *events, uint32_t position, uint32_t event) {
    if (position)
        VECTOR_PUSH(events->of_atom[position - 1], event);
}

static void use_operators(Events *events, const Positions *positions) {
    const Task *task = events->graph.task;
    events->count = task->operator_count;
    for (OperatorId id = 0; id < task->operator_count; id++) {
        mark(events, positions->of_operator[id], id);
        VECTOR_EACH (fact, task->operators[id].adds)
            mark(events, positions->of_fact[*fact], id);
    }
}

/* An event is then a distinct list of the atoms that an edge makes true. */
static void use_changes(Events *events, const Circuit *graph, const Positions *positions,
                        Work *work) {
    const Task *task = graph->task;
    const size_t words = state_words(task);
    events->graph.edges = events->own_edges = WORK_ARRAY(work, Edge, graph->edge_count);
    Word *states = WORK_ARRAY(work, Word, graph->state_count * words);
    for (NodeId node = 0; node < graph->state_count && work_poll(work); node++)
        circuit_state(graph, node, states + node * words);
    Word *raised = NEW_ARRAY(Word, words);
    Interner lists = {0};
    IdVector list = {0};
    for (NodeId node = 0; node < graph->state_count && circuit_visit(graph, node, 4 + words, work);
         node++) {
        EDGES_EACH (edge, graph, node) {
            for (size_t i = 0; i < words; i++)
                raised[i] = states[edge->target * words + i] & ~states[node * words + i] &
                            positions->facts[i];
            list.count = 0;
            VECTOR_PUSH(list, positions->of_operator[edge->label]);
            BITSET_EACH (fact, raised, words)
                VECTOR_PUSH(list, positions->of_fact[fact]);
            const uint32_t event = intern(&lists, list.items, list.count * sizeof *list.items);
            events->own_edges[edge - graph->edges] = (Edge){event, edge->target};
            if (event < events->count)
                continue;
            events->count++;
            VECTOR_EACH (position, list)
                mark(events, *position, event);
        }
    }
    free(list.items);
    intern_free(&lists);
    free(raised);
    free(states);
}

bool events_init(Events *events, const Circuit *graph, const Atoms *atoms, Work *work) {
    const Task *task = graph->task;
    *events = (Events){
        .graph = *graph, .atom_count = atoms->count, .of_atom = NEW_ARRAY(IdVector, atoms->count)};
    const Positions positions = {NEW_ARRAY(uint32_t, task->operator_count),
                                 NEW_ARRAY(uint32_t, task->fact_count),
                                 NEW_ARRAY(Word, state_words(task))};
    for (uint32_t i = 0; i < atoms->count; i++) {
        const Atom atom = atoms->items[i];
        (atom.fact ? positions.of_fact : positions.of_operator)[atom.id] = i + 1;
        if (atom.fact)
            bitset_add(positions.facts, atom.id);
    }
    if (depends_on_state(task, &positions))
        use_changes(events, graph, &positions, work);
    else
        use_operators(events, &positions);
    free(positions.of_operator);
    free(positions.of_fact);
    free(positions.facts);
    return !work->failed;
}

void events_free(Events *events) {
    id_vectors_free(events->of_atom, events->atom_count);
    free(events->own_edges);
    *events = (Events){0};
}
