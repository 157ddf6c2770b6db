#include "ddnnf/reason/graph/plan_graph.h"

#include <assert.h>

PlanGraph plan_graph_of_circuit(const Circuit *circuit) {
    PlanGraph graph = {.circuit = circuit,
                       .limit = circuit->horizon,
                       .node_count = circuit->state_count,
                       .edge_count = circuit->edge_count,
                       .first_edge = circuit->first_edge,
                       .edges = circuit->edges,
                       .from_start = circuit->from_start,
                       .to_goal = circuit->to_goal};
    plan_graph_find_windows(&graph);
    return graph;
}

/* The lowest from_start of a node that an edge leads back or sideways to. */
static uint32_t find_first_recurring(const PlanGraph *graph) {
    if (!graph->node_count || graph->to_goal[0] == graph->limit)
        return graph->limit + 1;
    NodeId lowest = NO_ID, layer_end = 0;
    for (NodeId node = 0; node < graph->node_count && lowest > 0; node++) {
        while (layer_end < graph->node_count &&
               graph->from_start[layer_end] == graph->from_start[node])
            layer_end++;
        EDGES_EACH (edge, graph, node)
            if (edge->target < layer_end && edge->target < lowest)
                lowest = edge->target;
    }
    return lowest == NO_ID ? graph->limit + 1 : graph->from_start[lowest];
}

void plan_graph_find_windows(PlanGraph *graph) {
    graph->first_recurring = find_first_recurring(graph);
    graph->windows = NEW_ARRAY(NodeRange, graph->limit + 1);
    NodeRange window = {0, 0};
    for (uint32_t time = 0; time <= graph->limit; time++) {
        if (time <= graph->first_recurring)
            window.begin = window.end;
        while (window.end < graph->node_count && graph->from_start[window.end] <= time)
            window.end++;
        while (window.begin < window.end && !graph_in_time(graph, window.begin, time))
            window.begin++;
        graph->windows[time] = window;
    }
}

void plan_graph_free(PlanGraph *graph) {
    if (graph->states) {
        free(graph->first_edge);
        free(graph->edges);
        free(graph->from_start);
        free(graph->to_goal);
        free(graph->states);
    }
    free(graph->windows);
    *graph = (PlanGraph){0};
}

Plan plan_graph_shortest(const PlanGraph *graph) {
    assert(graph->node_count);
    Plan plan = {0};
    for (NodeId node = 0; !graph_is_goal(graph, node);) {
        const Edge *edge = graph->edges + graph->first_edge[node];
        while (graph->to_goal[edge->target] >= graph->to_goal[node])
            edge++;
        VECTOR_PUSH(plan, edge->label);
        node = edge->target;
    }
    return plan;
}
