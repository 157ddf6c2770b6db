#include "ddnnf/costs/cost_graph.h"

#include "base/containers/digraph.h"
#include "task/size_limits.h"
#include "task/state.h"

static void price_edges(const Circuit *circuit, Cost *costs, Work *work) {
    const Task *task = circuit->task;
    Word *state = state_copy(task, task->initial_state);
    for (NodeId node = 0; node < circuit->state_count && work_poll(work); node++) {
        bool loaded = false;
        EDGES_EACH (edge, circuit, node) {
            if (!loaded && operator_cost_varies(&task->operators[edge->label])) {
                circuit_state(circuit, node, state);
                loaded = true;
            }
            Cost *cost = &costs[edge - circuit->edges];
            *cost = task->operators[edge->label].cost;
            const char *fault = loaded ? state_price_step(task, edge->label, state, cost) : NULL;
            if (fault && !work->failed)
                work_note(work, FAIL(work->error, ERROR_SIZE, "%s", fault));
        }
    }
    free(state);
}

static bool is_better(Remainder way, const Remainder *other) {
    return !other || way.cost < other->cost ||
           (way.cost == other->cost && way.steps < other->steps);
}

static void improve(CostGraph *graph, NodeId node, uint32_t time, bool is_goal, Work *work) {
    Remainder best = {.cost = is_goal ? 0 : INT64_MAX};
    ticks_add(20 + 20 * (graph->first_edge[node + 1] - graph->first_edge[node]));
    EDGES_EACH (edge, graph, node) {
        const Remainder *later = cost_graph_remainder(graph, edge->target, time + 1);
        if (!later)
            continue;
        const Remainder way = {later->cost + graph->costs[edge - graph->edges], later->steps + 1,
                               0};
        best = is_better(way, &best) ? way : best;
    }
    if (!is_better(best, cost_graph_remainder(graph, node, time)) ||
        !WORK_RESERVE(work, graph->remainders, 1))
        return;
    best.dearer = graph->cheapest[node];
    VECTOR_PUSH(graph->remainders, best);
    graph->cheapest[node] = (uint32_t)graph->remainders.count;
}

static CostGraph with_free_edges(const Circuit *circuit, Work *work) {
    ticks_add(5 * circuit->edge_count);
    return (CostGraph){.node_count = circuit->state_count,
                       .limit = circuit->limit,
                       .first_edge = circuit->first_edge,
                       .edges = circuit->edges,
                       .borrows_edges = true,
                       .costs = WORK_ARRAY(work, Cost, circuit->edge_count),
                       .cheapest = WORK_ARRAY(work, uint32_t, circuit->state_count)};
}

static bool find_remainders(const Circuit *circuit, CostGraph *graph, Work *work) {
    budget_report(work->budget, "finding the cheapest ways over %zu edges", circuit->edge_count);
    for (uint32_t time = circuit->limit + 1; graph->node_count && time-- > 0 && work_poll(work);)
        WINDOW_EACH (node, circuit, time)
            if (circuit_in_time(circuit, node, time) && work_poll(work))
                improve(graph, node, time, circuit_is_goal(circuit, node), work);
    return !work->failed;
}

bool cost_graph_of_circuit(const Circuit *circuit, CostGraph *graph, Work *work) {
    *graph = with_free_edges(circuit, work);
    work_note(work, work->failed || task_costs_comparable(circuit->task, work->error));
    price_edges(circuit, graph->costs, work);
    return find_remainders(circuit, graph, work);
}

bool cost_graph_of_steps(const Circuit *circuit, CostGraph *graph, Work *work) {
    *graph = with_free_edges(circuit, work);
    if (!WORK_RESERVE(work, graph->remainders, circuit->state_count))
        return false;
    for (size_t edge = 0; edge < circuit->edge_count; edge++)
        graph->costs[edge] = 1;
    for (NodeId node = 0; node < circuit->state_count; node++) {
        VECTOR_PUSH(graph->remainders,
                    (Remainder){circuit->to_goal[node], circuit->to_goal[node], 0});
        graph->cheapest[node] = node + 1;
    }
    return true;
}

bool cost_graph_of_uses(const Circuit *circuit, const AtomSet *operators, CostGraph *graph,
                        Work *work) {
    *graph = with_free_edges(circuit, work);
    for (size_t edge = 0; edge < circuit->edge_count && work_spend(work, 5); edge++)
        graph->costs[edge] = atom_set_holds(operators, NULL, circuit->edges[edge].label);
    return find_remainders(circuit, graph, work);
}

void cost_graph_free(CostGraph *graph) {
    if (!graph->borrows_edges) {
        free(graph->first_edge);
        free(graph->edges);
    }
    free(graph->costs);
    free(graph->cheapest);
    VECTOR_FREE(graph->remainders);
    *graph = (CostGraph){0};
}

/* ---- Walking forwards ---- */

Wavefront wavefront_new(const CostGraph *graph, Cost most, Work *work) {
    Wavefront front = {graph, most, .places = WORK_ARRAY(work, uint32_t, graph->node_count)};
    if (graph->node_count)
        VECTOR_PUSH(front.visits, (CheapestVisit){0, 0});
    return front;
}

void wavefront_free(Wavefront *front) {
    VECTOR_FREE(front->visits);
    free(front->places);
    free(front->lowest);
}

static void visit(Wavefront *front, NodeId node, Cost spent) {
    if (front->lowest && front->lowest[node] && front->lowest[node] <= spent + 1)
        return;
    if (front->lowest)
        front->lowest[node] = spent + 1;
    const uint32_t place = front->places[node];
    if (place >= front->visits.count || front->visits.items[place].node != node) {
        front->places[node] = (uint32_t)front->visits.count;
        VECTOR_PUSH(front->visits, (CheapestVisit){node, spent});
    } else if (spent < front->visits.items[place].spent) {
        front->visits.items[place].spent = spent;
    }
}

void wavefront_advance(Wavefront *front, Cost *least, Work *work) {
    const CostGraph *graph = front->graph;
    CheapestVisit *before = front->visits.items;
    const size_t count = front->visits.count;
    front->visits.items = NULL;
    front->visits.count = front->visits.capacity = 0;
    front->time++;
    ticks_add(100 * count);
    for (size_t i = 0; i < count && work_poll(work); i++)
        EDGES_EACH (edge, graph, before[i].node) {
            const Cost spent = before[i].spent + graph->costs[edge - graph->edges];
            const Remainder *later = cost_graph_remainder(graph, edge->target, front->time);
            if (!later || spent + later->cost > front->most ||
                (front->blocked && bitset_has(front->blocked, edge->label)))
                continue;
            visit(front, edge->target, spent);
            if (least && spent + later->cost < least[edge->label])
                least[edge->label] = spent + later->cost;
        }
    free(before);
    if (work->failed)
        front->visits.count = 0;
}

static bool has_free_loop(const CostGraph *graph, Work *work) {
    ArcVector arcs = {0};
    for (NodeId node = 0; node < graph->node_count && work_poll(work); node++)
        EDGES_EACH (edge, graph, node)
            if (!graph->costs[edge - graph->edges] && WORK_RESERVE(work, arcs, 1))
                VECTOR_PUSH(arcs, (Arc){node, edge->target});
    Digraph free_steps = digraph_take(graph->node_count, &arcs);
    uint32_t *components = digraph_components(&free_steps);
    bool found = false;
    for (NodeId node = 0; node < graph->node_count && !found; node++)
        found = digraph_on_cycle(&free_steps, components, node);
    free(components);
    digraph_free(&free_steps);
    return found;
}

bool cost_graph_longest(const CostGraph *graph, Cost most, uint32_t *steps, Work *work) {
    *steps = UINT32_MAX;
    if (has_free_loop(graph, work))
        return !work->failed;
    Wavefront front = wavefront_new(graph, most, work);
    for (*steps = 0; front.visits.count && *steps <= LIMIT_HORIZON;
         wavefront_advance(&front, NULL, work))
        *steps = front.time;
    wavefront_free(&front);
    return !work->failed;
}

bool cost_graph_through(const CostGraph *graph, uint32_t step, Cost *least, Work *work) {
    Wavefront front = wavefront_new(graph, INT64_MAX, work);
    while (front.visits.count && front.time < step)
        wavefront_advance(&front, front.time + 1 == step ? least : NULL, work);
    wavefront_free(&front);
    return !work->failed;
}
