/* Counting backwards: in how many ways each node reaches a goal in exactly r steps.
 *
 * Round r follows from round r - 1 alone. It lists only nodes that a plan can be in with r steps to
 * go, and its numbers are no wider than they must be: one machine word until one overflows. */
#pragma once

#include "ddnnf/reason/plan_graph.h"
#include "ddnnf/reason/wide.h"

typedef struct {
    uint32_t count;
    size_t limbs;
    NodeId *nodes; /* sorted; those whose number is not zero */
    Limb *values;
} Round;

/* Rounds 0, 1, 2, ... Starts as {0}. */
typedef VECTOR(Round) Rounds;

/* Adds rounds up to `last`, which is at most the graph's limit. */
MUST_CHECK bool rounds_extend(Rounds *rounds, const PlanGraph *graph, uint32_t last, Work *work);
void rounds_free(Rounds *rounds);

/* Shows rounds 0..last to the visitor, keeping no more than two of them. */
typedef void RoundVisitor(void *context, uint32_t steps, const Round *round);
MUST_CHECK bool rounds_visit(const PlanGraph *graph, uint32_t last, RoundVisitor *visit,
                             void *context, Work *work);

/* The node's number, or NULL for zero. */
const Limb *round_find(const Round *round, NodeId node);
/* Adds the round to, or takes it from, an array with `limbs` limbs for every node. */
void round_add_to(const Round *round, Limb *totals, size_t limbs);
void round_take_from(const Round *round, Limb *totals, size_t limbs);
