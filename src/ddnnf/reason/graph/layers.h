/* A graph with its layers written out: one cell for each node at each time that a plan is in it.
 *
 * A plan that has ended goes on through cells of its own, by edges labelled STAY, so the plans are
 * exactly the paths from the one cell of time 0 to the cells at the horizon. This takes a
 * circuit's memory once for each spare step, so it is made only where cells need their own numbers:
 * for the gates of an export, and for timed significance, which crosses each layer many times. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"

/* Last among the edges of its cell. */
#define STAY NO_ID

typedef struct {
    size_t *first_cell; /* for each time 0..horizon + 1 */
    VECTOR(size_t) first_edge;
    VECTOR(Edge) edges;   /* a target counts from the first cell of the next time */
    VECTOR(NodeId) nodes; /* of each cell */
} Layers;

/* Without `final_states` the plans that have ended share one cell at each time. The graph is not
 * empty. To be freed even after a failure. */
MUST_CHECK bool layers_init(Layers *layers, const Circuit *graph, bool final_states, Work *work);
void layers_free(Layers *layers);

static inline size_t layer_size(const Layers *layers, uint32_t time) {
    return layers->first_cell[time + 1] - layers->first_cell[time];
}

/* As circuit_visit. */
static inline bool visit_cell(const Layers *layers, size_t cell, size_t ticks_per_edge,
                              Work *work) {
    const size_t *first = layers->first_edge.items + cell;
    return work_spend(work, (first[1] - first[0] + 2) * ticks_per_edge);
}

// NOLINTBEGIN(bugprone-macro-parentheses): `edge` is being declared
#define CELL_EDGES_EACH(edge, layers, cell)                                                        \
    for (Edge *edge = (layers)->edges.items + (layers)->first_edge.items[cell],                    \
              *edge##_end = (layers)->edges.items + (layers)->first_edge.items[(cell) + 1];        \
         edge < edge##_end; edge++)
// NOLINTEND(bugprone-macro-parentheses)
