#include "search/inner_graph.h"

#include "analysis/heuristics/novelty.h"
#include "ddnnf/trim.h"
#include "task/state.h"

enum { POINTS_A_CHECK = 2048, SPARE_BYTES_A_POINT = 16 };

struct InnerGraph {
    const RoutedTask *routed;
    size_t most_points;
    Interner points;
    /* By expanded point. They are expanded in their order. */
    VECTOR(size_t) first_edge;
    VECTOR(uint16_t) bounds; /* as in ExplicitGraph */
    VECTOR(bool) is_border;  /* it has a successor that was left out */
    IdVector targets, labels;
    IdVector applicable;
    Word *successor;
    Word *sought; /* operators; NULL unless it seeks */
    Novelty novelty;

    /* Once it is grown: */
    uint32_t *parent, *arrival; /* a point and a label, on a shortest walk from the start */
    uint32_t nearest_goal, whole_below;

    Circuit *circuit;
    PlanSet *plans;
};

static size_t point_bytes(const InnerGraph *graph) {
    return graph->routed->words * sizeof(Word);
}

InnerGraph *inner_graph_new(const RoutedTask *routed, size_t most_points) {
    InnerGraph *graph = NEW(InnerGraph);
    graph->routed = routed;
    graph->most_points = most_points;
    graph->successor = NEW_ARRAY(Word, routed->words);
    intern(&graph->points, routed->start, point_bytes(graph));
    VECTOR_PUSH(graph->first_edge, 0);
    return graph;
}

void inner_graph_free(InnerGraph *graph) {
    if (!graph)
        return;
    planset_free(graph->plans);
    circuit_free(graph->circuit);
    intern_free(&graph->points);
    novelty_free(&graph->novelty);
    free(graph->sought);
    void *blocks[] = {graph->first_edge.items, graph->bounds.items,
                      graph->is_border.items,  graph->targets.items,
                      graph->labels.items,     graph->applicable.items,
                      graph->successor,        graph->parent,
                      graph->arrival,          graph};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

size_t inner_graph_points(const InnerGraph *graph) {
    return intern_count(&graph->points);
}

void inner_graph_add(InnerGraph *graph, const Walk *walk) {
    for (size_t i = 1; i <= walk->steps.count; i++)
        intern(&graph->points, walk_point(walk, i), point_bytes(graph));
    graph->routed->tools->work += 60 * walk->steps.count;
}

void inner_graph_seek(InnerGraph *graph, Word *operators) {
    graph->sought = operators;
    graph->novelty = novelty_new(graph->routed->task);
}

static bool admits_successor(InnerGraph *graph, OperatorId op) {
    if (inner_graph_points(graph) >= graph->most_points || !graph->sought)
        return inner_graph_points(graph) < graph->most_points;
    const bool is_sought = bitset_has(graph->sought, op);
    bitset_remove(graph->sought, op);
    graph->routed->tools->work += 4 * (uint64_t)graph->routed->words;
    return novelty_visit_step(&graph->novelty, graph->routed->task->operators[op].adds,
                              graph->successor) ||
           is_sought;
}

static bool expand_next(InnerGraph *graph, Budget *budget, Error *error) {
    const RoutedTask *routed = graph->routed;
    const Word *point = intern_key(&graph->points, (uint32_t)graph->bounds.count);
    routed_applicable(routed, point, &graph->applicable);
    const size_t most_edges = graph->targets.count + graph->applicable.count;
    /* The table of points doubles at once, and the search for shortest walks needs as much. */
    const bool checks_room = graph->bounds.count % POINTS_A_CHECK == 0;
    if (!budget_poll(budget, error) ||
        (checks_room &&
         !budget_afford(budget, SPARE_BYTES_A_POINT * inner_graph_points(graph), error)) ||
        !VECTOR_TRY_RESERVE(graph->targets, most_edges, budget, error) ||
        !VECTOR_TRY_RESERVE(graph->labels, most_edges, budget, error))
        return false;
    if (graph->sought)
        random_shuffle(&routed->tools->random, graph->applicable.items, graph->applicable.count);
    bool is_border = false;
    VECTOR_EACH (op, graph->applicable) {
        if (!routed_step(routed, point, *op, graph->successor))
            continue;
        routed->tools->work += 40 + routed->words;
        const uint32_t target =
            admits_successor(graph, *op)
                ? intern(&graph->points, graph->successor, point_bytes(graph))
                : intern_find(&graph->points, graph->successor, point_bytes(graph));
        if (target == NO_ID) {
            is_border = true;
        } else {
            VECTOR_PUSH(graph->targets, target);
            VECTOR_PUSH(graph->labels, *op);
        }
    }
    VECTOR_PUSH(graph->first_edge, graph->targets.count);
    VECTOR_PUSH(graph->bounds, !routed_accepts(routed, point));
    VECTOR_PUSH(graph->is_border, is_border);
    return true;
}

/* Breadth first. A plan that leaves the graph does so from a border, with one more step. */
static void find_shortest_walks(InnerGraph *graph) {
    const size_t count = inner_graph_points(graph);
    uint32_t *queue = NEW_ARRAY(uint32_t, count), *distance = NEW_ARRAY(uint32_t, count);
    graph->parent = ids_new_unset(count);
    graph->arrival = NEW_ARRAY(uint32_t, count);
    graph->nearest_goal = NO_ID;
    graph->whole_below = UINT32_MAX;
    graph->parent[0] = 0;
    for (size_t next = 0, end = 1; next < end; next++) {
        const uint32_t point = queue[next];
        if (graph->nearest_goal == NO_ID && !graph->bounds.items[point])
            graph->nearest_goal = point;
        if (graph->whole_below == UINT32_MAX && graph->is_border.items[point])
            graph->whole_below = distance[point] + 1;
        for (size_t edge = graph->first_edge.items[point];
             edge < graph->first_edge.items[point + 1]; edge++) {
            const uint32_t target = graph->targets.items[edge];
            if (graph->parent[target] != NO_ID)
                continue;
            graph->parent[target] = point;
            graph->arrival[target] = graph->labels.items[edge];
            distance[target] = distance[point] + 1;
            queue[end++] = target;
        }
    }
    graph->routed->tools->work += 10 * (count + graph->targets.count);
    free(queue);
    free(distance);
}

bool inner_graph_grow(InnerGraph *graph, uint64_t work, Budget *budget, Error *error) {
    const SearchTools *tools = graph->routed->tools;
    for (const uint64_t end = work_done(tools) + work;
         !inner_graph_is_grown(graph) && work_done(tools) < end;)
        if (graph->bounds.count == inner_graph_points(graph))
            find_shortest_walks(graph);
        else if (!expand_next(graph, budget, error))
            return false;
    return true;
}

bool inner_graph_is_grown(const InnerGraph *graph) {
    return graph->parent != NULL;
}

bool inner_graph_shortest(const InnerGraph *graph, Plan *plan) {
    if (graph->nearest_goal == NO_ID)
        return false;
    plan->count = 0;
    for (uint32_t point = graph->nearest_goal; point; point = graph->parent[point])
        VECTOR_PUSH(*plan, NO_ID);
    size_t at = plan->count;
    for (uint32_t point = graph->nearest_goal; point; point = graph->parent[point])
        plan->items[--at] = graph->arrival[point];
    return true;
}

uint32_t inner_graph_whole_below(const InnerGraph *graph) {
    return graph->whole_below;
}

static bool make_circuit(InnerGraph *graph, Budget *budget, Error *error) {
    const RoutedTask *routed = graph->routed;
    const uint32_t count = intern_count(&graph->points), words = routed->open_at;
    Word *states = budget_alloc(budget, count, words * sizeof(Word), error);
    if (!states)
        return false;
    for (size_t point = 0; point < count; point++)
        memcpy(states + point * words, intern_key(&graph->points, (uint32_t)point),
               words * sizeof(Word));
    const ExplicitGraph explicit = {.task = routed->task,
                                    .node_count = count,
                                    .first_edge = graph->first_edge.items,
                                    .targets = graph->targets.items,
                                    .labels = graph->labels.items,
                                    .bounds = graph->bounds.items,
                                    .states = states,
                                    .words = words};
    const bool ok =
        circuit_from_graph(&explicit, routed->scope_horizon, budget, &graph->circuit, error);
    free(states);
    return ok;
}

PlanSet *inner_graph_plans(InnerGraph *graph, Budget *budget, Error *error) {
    const RoutedTask *routed = graph->routed;
    /* The walks obey all of the route but its bounds on length. */
    const Constraints constraints = routed->horizon < routed->scope_horizon
                                        ? routed_scope(routed).constraints
                                        : (Constraints){0};
    routed->tools->work += 50 * (inner_graph_points(graph) + graph->targets.count);
    const bool ok =
        graph->plans || ((graph->circuit || make_circuit(graph, budget, error)) &&
                         planset_new(graph->circuit, constraints, budget, &graph->plans, error));
    return ok ? graph->plans : NULL;
}
