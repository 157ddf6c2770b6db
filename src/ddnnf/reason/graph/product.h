/* The product of a graph with a deterministic automaton, cut down to its live part: the plans that
 * the automaton accepts. Constraints and varieties of plans are such automata. */
#pragma once

#include "ddnnf/circuit.h"

/* The states of an automaton that has decided, and so needs no more following. */
#define PLAN_ACCEPTED NO_ID
#define PLAN_REJECTED (NO_ID - 1)

typedef struct {
    void *context;
    uint32_t start;
    /* `step` is the earliest at which a plan takes the edge with the automaton in this state. */
    uint32_t (*advance)(void *context, uint32_t state, const Edge *edge, uint32_t step);
    /* Whether a plan may end in this goal node. NULL if all may. */
    bool (*accepts)(void *context, uint32_t state, NodeId node);
    size_t most_nodes; /* of the product, or it fails with ERROR_SIZE; 0 for no limit of its own */
} PlanAutomaton;

/* The accepted plans of at most `limit` steps, of a graph that is not empty. NULL if that is all of
 * its plans, or if the work fails. Unless `origins` is NULL, a result comes with a new array that
 * has, for each of its edges, the position of the graph's edge that it copies. */
Circuit *circuit_product(const Circuit *graph, const PlanAutomaton *automaton, uint32_t limit,
                         uint32_t **origins, Work *work);
