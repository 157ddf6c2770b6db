#include "search/inner_graph.h"

#include "analysis/heuristics/novelty.h"
#include "analysis/state_registry.h"
#include "ddnnf/trim.h"
#include "task/state.h"

struct InnerGraph {
    const SearchProblem *problem;
    size_t most_states;
    StateRegistry states;
    /* By expanded state. They are expanded in their order. */
    VECTOR(size_t) first_edge;
    VECTOR(uint16_t) bounds; /* as in ExplicitGraph */
    VECTOR(bool) is_border;  /* it has a successor that was left out */
    VECTOR(Edge) edges;
    IdVector applicable;
    Word *successor;
    Word *sought; /* operators; NULL unless it seeks */
    Novelty novelty;

    uint32_t whole_below; /* 0 until it is grown */

    Circuit *circuit;
    PlanSet *plans;
};

InnerGraph *inner_graph_new(const SearchProblem *problem, size_t most_states) {
    InnerGraph *graph = NEW(InnerGraph);
    graph->problem = problem;
    graph->most_states = most_states;
    graph->successor = NEW_ARRAY(Word, problem->scoped->words);
    graph->states.words = problem->scoped->words;
    VECTOR_PUSH(graph->first_edge, 0);
    return graph;
}

void inner_graph_free(InnerGraph *graph) {
    if (!graph)
        return;
    planset_free(graph->plans);
    circuit_free(graph->circuit);
    registry_free(&graph->states);
    novelty_free(&graph->novelty);
    free(graph->sought);
    void *blocks[] = {graph->first_edge.items,
                      graph->bounds.items,
                      graph->is_border.items,
                      graph->edges.items,
                      graph->applicable.items,
                      graph->successor,
                      graph};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

size_t inner_graph_states(const InnerGraph *graph) {
    return graph->states.count;
}

bool inner_graph_add(InnerGraph *graph, const Walk *walk, Budget *budget, Error *error) {
    if (!registry_reserve(&graph->states, walk->steps.count + 1, budget, error))
        return false;
    for (size_t i = 0; i <= walk->steps.count; i++)
        registry_insert(&graph->states, walk_state(walk, i));
    return true;
}

void inner_graph_seek(InnerGraph *graph, Word *operators) {
    graph->sought = operators;
    graph->novelty = novelty_new(graph->problem->task);
}

static bool admits_successor(InnerGraph *graph, OperatorId op) {
    if (inner_graph_states(graph) >= graph->most_states || !graph->sought)
        return inner_graph_states(graph) < graph->most_states;
    const bool is_sought = bitset_has(graph->sought, op);
    bitset_remove(graph->sought, op);
    ticks_add(4 * (uint64_t)graph->problem->scoped->words);
    return novelty_visit_step(&graph->novelty, graph->problem->task->operators[op].adds,
                              graph->successor) ||
           is_sought;
}

static bool expand_next(InnerGraph *graph, Budget *budget, Error *error) {
    const SearchProblem *problem = graph->problem;
    const uint32_t id = (uint32_t)graph->bounds.count;
    problem_applicable(problem, registry_state(&graph->states, id), &graph->applicable);
    const size_t most_edges = graph->edges.count + graph->applicable.count;
    if (!budget_poll(budget, error) ||
        !registry_reserve(&graph->states, graph->applicable.count, budget, error) ||
        !VECTOR_TRY_RESERVE(graph->first_edge, (size_t)id + 2, budget, error) ||
        !VECTOR_TRY_RESERVE(graph->edges, most_edges, budget, error))
        return false;
    const Word *state = registry_state(&graph->states, id);
    if (graph->sought)
        random_shuffle(&problem->tools->random, graph->applicable.items, graph->applicable.count);
    bool is_border = false;
    VECTOR_EACH (op, graph->applicable) {
        if (!scoped_step(problem->scoped, state, *op, graph->successor))
            continue;
        const uint32_t target = admits_successor(graph, *op)
                                    ? registry_insert(&graph->states, graph->successor)
                                    : registry_find(&graph->states, graph->successor);
        if (target == NO_ID) {
            is_border = true;
        } else {
            VECTOR_PUSH(graph->edges, (Edge){*op, target});
        }
    }
    VECTOR_PUSH(graph->first_edge, graph->edges.count);
    VECTOR_PUSH(graph->bounds, !scoped_is_goal(problem->scoped, state));
    VECTOR_PUSH(graph->is_border, is_border);
    return true;
}

/* Breadth first. A plan that leaves the graph does so from a border, with one more step. */
static bool find_nearest_border(InnerGraph *graph, Budget *budget, Error *error) {
    const size_t count = inner_graph_states(graph);
    if (!budget_afford(budget, 2 * count * sizeof(uint32_t), error))
        return false;
    uint32_t *queue = NEW_ARRAY(uint32_t, count), *distance = ids_new_unset(count);
    size_t next = 0, end = 1;
    for (distance[0] = 0; next < end && !graph->is_border.items[queue[next]]; next++)
        for (size_t edge = graph->first_edge.items[queue[next]];
             edge < graph->first_edge.items[queue[next] + 1]; edge++) {
            const uint32_t target = graph->edges.items[edge].target;
            if (distance[target] == NO_ID) {
                distance[target] = distance[queue[next]] + 1;
                queue[end++] = target;
            }
        }
    graph->whole_below = next < end ? distance[queue[next]] + 1 : UINT32_MAX;
    ticks_add(count + 10 * graph->first_edge.items[next]);
    free(queue);
    free(distance);
    return true;
}

bool inner_graph_grow(InnerGraph *graph, Ticks work, Budget *budget, Error *error) {
    for (const Ticks end = ticks_now() + work; !inner_graph_is_grown(graph) && ticks_now() < end;)
        if (!(graph->bounds.count == inner_graph_states(graph) ? find_nearest_border
                                                               : expand_next)(graph, budget, error))
            return false;
    return true;
}

bool inner_graph_is_grown(const InnerGraph *graph) {
    return graph->whole_below;
}

uint32_t inner_graph_whole_below(const InnerGraph *graph) {
    return graph->whole_below;
}

static bool make_circuit(InnerGraph *graph, Budget *budget, Error *error) {
    const SearchProblem *problem = graph->problem;
    const uint32_t count = graph->states.count, words = problem->scoped->task_words;
    Word *states = budget_alloc(budget, count, words * sizeof(Word), error);
    if (!states)
        return false;
    for (size_t state = 0; state < count; state++)
        memcpy(states + state * words, registry_state(&graph->states, (uint32_t)state),
               words * sizeof(Word));
    const ExplicitGraph explicit = {.task = problem->task,
                                    .node_count = count,
                                    .first_edge = graph->first_edge.items,
                                    .edges = graph->edges.items,
                                    .bounds = graph->bounds.items,
                                    .states = states,
                                    .words = words};
    const bool ok = circuit_from_graph(&explicit, problem->scope->plans.horizon,
                                       &(Work){.budget = budget, .error = error}, &graph->circuit);
    free(states);
    return ok;
}

PlanSet *inner_graph_plans(InnerGraph *graph, Budget *budget, Error *error) {
    const SearchProblem *problem = graph->problem;
    /* The walks obey all of the scope but its bound on length. */
    const Constraints constraints = problem->scope->max_length < problem->scope->plans.horizon
                                        ? problem->scope->plans.constraints
                                        : (Constraints){0};
    const bool ok =
        graph->plans || ((graph->circuit || make_circuit(graph, budget, error)) &&
                         planset_new(graph->circuit, constraints, budget, &graph->plans, error));
    return ok ? graph->plans : NULL;
}
