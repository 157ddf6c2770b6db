/* Counting backwards: in how many ways a walk can be finished from each node at each time.
 *
 * The round of one time follows from that of the next alone. It lists only nodes that a plan can be
 * in at that time, and its numbers are no wider than they must be: one word until one overflows. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"
#include "ddnnf/reason/counting/wide.h"

/* The plans to be counted: those of at most, or of exactly, `length` steps. */
typedef struct {
    uint32_t length; /* at most the graph's limit */
    bool exactly;
} Deadline;

typedef struct {
    uint32_t count;
    size_t limbs;
    NodeId *nodes; /* sorted; those whose number is not zero */
    Limb *values;
} Round;

/* Starts as {0}. */
typedef struct {
    Deadline deadline;
    Round *at; /* for each time 0..deadline.length; NULL while there are none */
} Rounds;

/* Replaces the rounds, unless they are already those of this deadline. */
MUST_CHECK bool rounds_ensure(Rounds *rounds, const Circuit *graph, Deadline deadline, Work *work);
void rounds_free(Rounds *rounds);

/* For all plans of the graph, only the round of one time, found while keeping no more than two. */
MUST_CHECK bool rounds_find_one(Rounds *rounds, const Circuit *graph, uint32_t time, Work *work);
void round_free(Round *round);

/* The node's number, or NULL for zero. */
const Limb *round_find(const Round *round, NodeId node);
/* Writes the listed numbers into an array of `limbs` limbs for every node. */
void round_spread(const Round *round, Limb *values, size_t limbs);
