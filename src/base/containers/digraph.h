/* Directed graphs on the nodes 0, 1, 2, ..., and their strongly connected components. */
#pragma once

#include "base/containers/vector.h"

typedef struct {
    uint32_t from, to;
} Arc;

typedef VECTOR(Arc) ArcVector;

/* The arcs from node n lead to targets[starts[n]] up to, but excluding, targets[starts[n + 1]]. */
typedef struct {
    uint32_t node_count;
    size_t *starts;
    uint32_t *targets;
} Digraph;

/* Frees the arcs. */
Digraph digraph_take(uint32_t node_count, ArcVector *arcs);
void digraph_free(Digraph *graph);

/* A new array of each node's component. No arc leads to a component with a higher number. */
uint32_t *digraph_components(const Digraph *graph);
/* Whether the node lies on a cycle. */
bool digraph_on_cycle(const Digraph *graph, const uint32_t *components, uint32_t node);
