/* Pairs of values that no state on any plan has together.
 *
 * Pair reachability is run forwards from the start and backwards from the goal, each time within
 * what the other left, so it finds dead ends as well as unreachable states. */
#pragma once

#include "ddnnf/compile/dynamics.h"
#include "task/pairs.h"

typedef struct {
    PairTable pairs; /* without bits where the task is too large */
    Word *fatal;     /* values with a clash that a reachable state may show */
    bool any_fatal;
} Clashes;

/* Also removes from `usable` the operators that the clashes rule out. */
MUST_CHECK bool clashes_find(const Dynamics *dynamics, Word *usable, Budget *budget,
                             Clashes *clashes, Error *error);
void clashes_free(Clashes *clashes);

/* Whether the state is a dead end. `scratch` has room for a set of values. */
bool clashes_in_state(const Clashes *clashes, const StateLayout *layout, const Value *values,
                      Word *scratch);
