#include "ddnnf/variety/automata.h"

#include "base/containers/digraph.h"
#include "ddnnf/reason/set.h"
#include "task/state.h"

/* The states of an automaton that remembers a sorted list of ids, and how many steps it has read.
 * So only the lists of two steps need to be kept, which mostly fit in the cache. */
typedef struct {
    uint32_t step, first; /* the step being read, and the number of the first list before it */
    Interner before, after;
    IdVector next; /* the list that is being made */
} ListStates;

static IdList list_before(ListStates *states, uint32_t state, uint32_t step) {
    if (step > states->step) {
        states->step = step;
        states->first += intern_count(&states->before);
        intern_free(&states->before);
        states->before = states->after;
        states->after = (Interner){0};
    }
    const size_t count = intern_length(&states->before, state - states->first) / sizeof(uint32_t);
    ticks_add(2 * count);
    return (IdList){intern_key(&states->before, state - states->first), (uint32_t)count};
}

static uint32_t take_next(ListStates *states) {
    const size_t size = states->next.count * sizeof(uint32_t);
    states->next.count = 0;
    return states->first + intern_count(&states->before) +
           intern(&states->after, states->next.items, size);
}

static void list_states_free(ListStates *states) {
    intern_free(&states->before);
    intern_free(&states->after);
    free(states->next.items);
}

/* ---- Without loops ---- */

/* It remembers the visited states that a plan could still come back to. */
typedef struct {
    ListStates visited;
    uint32_t limit;
    StateId *state_of; /* by node; the start has number 0 */
    /* By state: the fewest steps to a goal, and the strongly connected component. */
    uint16_t *to_goal;
    uint32_t *components;
} LoopDetector;

static uint32_t visit_state(void *context, uint32_t from, const Edge *edge, uint32_t step) {
    LoopDetector *loops = context;
    const IdList visited = list_before(&loops->visited, from, step);
    const StateId entered = loops->state_of[edge->target];
    const uint32_t left = loops->limit - step;
    if (id_list_has(visited, entered))
        return PLAN_REJECTED;
    VECTOR_EACH (state, visited)
        if (loops->to_goal[*state] < left &&
            loops->components[*state] == loops->components[entered])
            VECTOR_PUSH(loops->visited.next, *state);
    if (loops->to_goal[entered] < left)
        ids_insert(&loops->visited.next, entered);
    return take_next(&loops->visited);
}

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

static void analyse_states(LoopDetector *loops, const Circuit *graph, Work *work) {
    const uint32_t count = graph->state_count;
    ArcVector arcs = {0};
    loops->state_of = number_states(graph, work);
    loops->to_goal = WORK_ARRAY(work, uint16_t, count);
    if (!WORK_RESERVE(work, arcs, graph->edge_count))
        return;
    memset(loops->to_goal, UINT8_MAX, count * sizeof *loops->to_goal);
    for (NodeId node = 0; node < count && circuit_visit(graph, node, 15, work); node++) {
        const StateId state = loops->state_of[node];
        if (graph->to_goal[node] < loops->to_goal[state])
            loops->to_goal[state] = graph->to_goal[node];
        EDGES_EACH (edge, graph, node)
            VECTOR_PUSH(arcs, (Arc){state, loops->state_of[edge->target]});
    }
    Digraph states = digraph_take(count, &arcs);
    loops->components = digraph_components(&states);
    digraph_free(&states);
}

PlanSet *loopless_plans(PlanSet *set, Work *work) {
    LoopDetector loops = {.limit = set->graph->limit};
    budget_report(work->budget, "leaving the loops out of %zu edges", set->graph->edge_count);
    analyse_states(&loops, set->graph, work);
    VECTOR_PUSH(loops.visited.next, 0);
    const PlanAutomaton automaton = {&loops, take_next(&loops.visited), .advance = visit_state};
    PlanSet *loopless = planset_accepted(set, &automaton, loops.limit, work);
    list_states_free(&loops.visited);
    free(loops.state_of);
    free(loops.to_goal);
    free(loops.components);
    return loopless;
}

/* ---- With one multiset ---- */

/* It remembers the operators that are still to come, and accepts with the last. */
static uint32_t use_operator(void *context, uint32_t from, const Edge *edge, uint32_t step) {
    ListStates *states = context;
    const IdList unused = list_before(states, from, step);
    const size_t taken = ids_find(unused.items, unused.count, edge->label);
    if (taken == SIZE_MAX)
        return PLAN_REJECTED;
    for (size_t i = 0; i < unused.count; i++)
        if (i != taken)
            VECTOR_PUSH(states->next, unused.items[i]);
    return unused.count > 1 ? take_next(states) : PLAN_ACCEPTED;
}

static bool never_accepts(void *context, uint32_t state, NodeId node) {
    (void)context, (void)state, (void)node;
    return false;
}

PlanSet *reorderings_of(PlanSet *set, const Plan *plan, size_t most_nodes, Work *work) {
    ListStates states = {0};
    VECTOR_EACH (id, *plan)
        ids_insert(&states.next, *id);
    const PlanAutomaton automaton = {&states, plan->count ? take_next(&states) : PLAN_ACCEPTED,
                                     use_operator, never_accepts, most_nodes};
    PlanSet *reorderings = planset_accepted(set, &automaton, (uint32_t)plan->count, work);
    list_states_free(&states);
    return reorderings;
}
