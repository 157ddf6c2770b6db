/* A plan that is being walked through a set's graph, with the real steps that can follow it.
 *
 * In a reduced graph it carries a frame along, which lifts each edge to the one real step that it
 * stands for. So ranks, and with them samples, are the same as in the unfolded graph. */
#pragma once

#include "ddnnf/reason/symmetry/unfolding.h"

typedef struct {
    NodeId node, in_quotient;
    size_t taken;       /* the choice by which the plan goes on */
    VECTOR(Edge) steps; /* if lifted: real operators in order, each with its edge's offset */
    Row *frame;
} WalkerStop;

typedef struct {
    const Circuit *graph;
    const Unfolding *lifting; /* NULL where the labels are real and in order */
    Plan plan;
    VECTOR(WalkerStop) stops; /* for each time up to the plan's length, and spare ones */
} Walker;

/* At the start of a graph that is not empty. The unfolding may be NULL. */
Walker walker_new(const Circuit *graph, const Unfolding *unfolding);
void walker_free(Walker *walker);
/* Choices count from 0 to the node's degree, in the order of their operators. */
void walker_take(Walker *walker, size_t choice);

static inline NodeId walker_node(const Walker *walker) {
    return walker->stops.items[walker->plan.count].node;
}

static inline const Edge *walker_edge(const Walker *walker, size_t choice) {
    const WalkerStop *stop = &walker->stops.items[walker->plan.count];
    return walker->graph->edges + walker->graph->first_edge[stop->node] +
           (walker->lifting ? stop->steps.items[choice].target : choice);
}

/* The real operator of a choice. */
static inline OperatorId walker_step(const Walker *walker, size_t choice) {
    return walker->lifting ? walker->stops.items[walker->plan.count].steps.items[choice].label
                           : walker_edge(walker, choice)->label;
}

/* Takes the last step back, and returns its choice. */
static inline size_t walker_back(Walker *walker) {
    return walker->stops.items[--walker->plan.count].taken;
}
