/* Makes a circuit from any graph of states: keeps what lies on a plan within the horizon, and
 * numbers it in an order that does not depend on the graph's own. */
#pragma once

#include "base/budget.h"
#include "ddnnf/circuit.h"

/* Borrowed arrays. Node 0 is the start. No node has two edges with one label, but several nodes may
 * hold the same state. */
typedef struct {
    const Task *task;
    uint32_t node_count;
    const size_t *first_edge; /* node n has the edges first_edge[n] .. first_edge[n + 1] - 1 */
    Edge *edges;
    /* 0 exactly where a plan may end. Elsewhere a lower bound on the steps to such a node: 1 will
     * do, and UINT16_MAX says that none can be reached. */
    const uint16_t *bounds;
    const Word *states; /* `words` for each node */
    uint32_t words;

    /* These two are optional. */
    const struct StateLayout *layout; /* without it, states are sets of facts (task/state.h) */
    /* The group of the reduction whose keys the nodes are. Each holds the state that first had its
     * key, and has that state's edges. It needs a layout. */
    struct SymmetryGroup *symmetry;

    /* Only for a graph in order. Where the nodes at each distance from the start end. Nodes after
     * the last end are dead, and need no edges or bounds. */
    IdList layer_ends;
    const uint32_t *state_of; /* each node's position in `states`, if that is not its own */
} ExplicitGraph;

/* The caller owns the circuit, which needs only the task. planset_new answers questions on it. */
MUST_CHECK bool circuit_from_graph(const ExplicitGraph *graph, uint32_t horizon, Work *work,
                                   Circuit **circuit);

/* The same for a graph in order: each node's edges by their labels, and the nodes as a
 * breadth-first search meets them. It takes over the edges, which saves a copy. */
MUST_CHECK bool circuit_from_ordered_graph(const ExplicitGraph *graph, uint32_t horizon, Work *work,
                                           Circuit **circuit);

/* That in slices: if the budget ends, the next run goes on from there. */
typedef struct Trimmer Trimmer;

Trimmer *trimmer_new(const ExplicitGraph *graph, uint32_t horizon);
MUST_CHECK bool trimmer_run(Trimmer *trimmer, Budget *budget, Circuit **circuit, Error *error);
void trimmer_free(Trimmer *trimmer);

/* For a circuit that is built in order and needs no trimming. It starts with no node but with room
 * for so many, and has the horizon and the kind of states of `like`. */
MUST_CHECK bool circuit_allocate(const Circuit *like, size_t nodes, size_t edges, Budget *budget,
                                 Circuit **circuit, Error *error);
/* Gives spare room back, and finds the windows. */
void circuit_finish(Circuit *circuit);
void edges_sort(Edge *edges, size_t count);
