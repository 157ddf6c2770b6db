/* Counting backwards: in how many ways a walk can be completed to a plan, from each node at each
 * time.
 *
 * The counts of one time follow from those of the next alone. They are kept only for nodes that a
 * plan can be in at that time, and are no wider than they must be: one word until one overflows. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"
#include "ddnnf/reason/counting/wide.h"

/* The plans to be counted: those of at most, or of exactly, `length` steps. */
typedef struct {
    uint32_t length; /* at most the graph's limit */
    bool exactly;
} PlanLengths;

/* A number for each node at one time, as a sparse vector. */
typedef struct {
    uint32_t count;
    size_t limbs;
    NodeId *nodes; /* sorted; those whose number is not zero */
    Limb *values;
} NodeCounts;

/* Starts as {0}. */
typedef struct {
    PlanLengths lengths;
    NodeCounts *at; /* for each time 0..lengths.length; NULL while there are none */
} BackwardCounts;

/* Replaces the counts, unless they are already those for these lengths. */
MUST_CHECK bool backward_counts_ensure(BackwardCounts *completions, const Circuit *graph,
                                       PlanLengths lengths, Work *work);
void backward_counts_free(BackwardCounts *completions);

/* For all plans of the graph, only the counts of one time. That needs memory for two times. */
MUST_CHECK bool backward_counts_find_one(BackwardCounts *completions, const Circuit *graph,
                                         uint32_t time, Work *work);
void node_counts_free(NodeCounts *counts);

/* The node's number, or NULL for zero. */
const Limb *node_counts_find(const NodeCounts *counts, NodeId node);
/* Writes the listed numbers into an array of `limbs` limbs for every node. */
void node_counts_spread(const NodeCounts *counts, Limb *values, size_t limbs);
