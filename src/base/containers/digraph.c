#include "base/containers/digraph.h"

Digraph digraph_take(uint32_t node_count, ArcVector *arcs) {
    Digraph graph = {node_count, NEW_ARRAY(size_t, (size_t)node_count + 2),
                     NEW_ARRAY(uint32_t, arcs->count)};
    VECTOR_EACH (arc, *arcs)
        graph.starts[arc->from + 2]++;
    for (size_t node = 0; node < node_count; node++)
        graph.starts[node + 2] += graph.starts[node + 1];
    VECTOR_EACH (arc, *arcs)
        graph.targets[graph.starts[arc->from + 1]++] = arc->to;
    VECTOR_FREE(*arcs);
    return graph;
}

void digraph_free(Digraph *graph) {
    free(graph->starts);
    free(graph->targets);
    *graph = (Digraph){0};
}

typedef struct {
    uint32_t node, order;
    size_t next_arc;
} TarjanFrame;

/* Tarjan's algorithm, with a stack of its own because paths may be as long as the input. */
typedef struct {
    const Digraph *graph;
    uint32_t *lowest; /* 0 before a node is visited, and UINT32_MAX once it has its component */
    uint32_t *components;
    uint32_t visited, finished;
    VECTOR(TarjanFrame) path;
    IdVector open;
} Tarjan;

static void enter(Tarjan *search, uint32_t node) {
    search->lowest[node] = ++search->visited;
    VECTOR_PUSH(search->path, (TarjanFrame){node, search->visited, search->graph->starts[node]});
    VECTOR_PUSH(search->open, node);
}

static void leave(Tarjan *search) {
    const TarjanFrame visit = VECTOR_POP(search->path);
    if (search->lowest[visit.node] != visit.order)
        return;
    uint32_t member;
    do {
        member = VECTOR_POP(search->open);
        search->lowest[member] = UINT32_MAX;
        search->components[member] = search->finished;
    } while (member != visit.node);
    search->finished++;
}

static void advance(Tarjan *search) {
    TarjanFrame *visit = &VECTOR_LAST(search->path);
    if (visit->next_arc == search->graph->starts[visit->node + 1]) {
        leave(search);
        return;
    }
    const uint32_t target = search->graph->targets[visit->next_arc];
    if (!search->lowest[target]) {
        enter(search, target);
        return;
    }
    if (search->lowest[target] < search->lowest[visit->node])
        search->lowest[visit->node] = search->lowest[target];
    visit->next_arc++;
}

uint32_t *digraph_components(const Digraph *graph) {
    Tarjan search = {.graph = graph,
                     .lowest = NEW_ARRAY(uint32_t, graph->node_count),
                     .components = NEW_ARRAY(uint32_t, graph->node_count)};
    for (uint32_t root = 0; root < graph->node_count; root++) {
        if (!search.lowest[root])
            enter(&search, root);
        while (search.path.count)
            advance(&search);
    }
    free(search.lowest);
    free(search.path.items);
    free(search.open.items);
    return search.components;
}

bool digraph_on_cycle(const Digraph *graph, const uint32_t *components, uint32_t node) {
    for (size_t arc = graph->starts[node]; arc < graph->starts[node + 1]; arc++)
        if (components[graph->targets[arc]] == components[node])
            return true;
    return false;
}
