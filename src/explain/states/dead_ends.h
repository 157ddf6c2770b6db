/* Dead ends: the states that steps can reach from the start, and from which none lead to the goal.
 * The other reachable states are live. The horizon, the route and trajectory constraints play no
 * part.
 *
 * A breadth-first search over all states decides everything, if it ends. It takes turns with proofs
 * that need no end: a state is dead if the delete relaxation misses the goal, live if a harmless
 * operator leads to it from a live one, and otherwise as the portfolio says of the steps to it.
 * Random walks look for a first dead end. */
#pragma once

#include "explain/states/reachability.h"

typedef struct {
    Way way;            /* to a dead end */
    IdVector fatal;     /* the operators that lead from a live state into a dead end */
    IdVector undecided; /* those that still might */
} DeadEndReport;

/* It fills `found` also when it is stopped, and the next call then goes on from there. */
MUST_CHECK bool dead_ends_find(Space *space, Budget *budget, DeadEndReport *found, Error *error);
void dead_end_report_free(DeadEndReport *found);
