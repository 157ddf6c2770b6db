/* h^2 mutexes: pairs of values that no state on any plan has together.
 *
 * h^2 is run forwards from the start and backwards from the goal, each time within what the other
 * left, so it finds dead ends as well as unreachable states (Alcazar and Torralba, ICAPS 2015). */
#pragma once

#include "analysis/finite_domain/fd_task.h"
#include "analysis/mutexes/h2_table.h"

typedef struct {
    PairTable pairs;     /* without bits where the task is too large */
    PairTable dead_ends; /* those that a reachable state may show; without bits if there are none */

    /* While they are unfinished: */
    unsigned passes;
    PairClosure *closure;
    size_t next_action;
} H2Mutexes;

/* Also removes from `usable` the operators that the mutexes rule out. They start as {0},
 * and if the budget ends, the next call goes on from there. */
MUST_CHECK bool h2_mutexes_find(const FdTask *fd_task, Word *usable, Budget *budget,
                                H2Mutexes *mutexes, Error *error);
void h2_mutexes_free(H2Mutexes *mutexes);

/* Whether a value cannot hold together with some others. The table must have bits. */
bool h2_excludes(const PairTable *mutex_pairs, IdList values, Value value);

/* Whether the state is a dead end. `scratch` has room for a set of values. */
bool h2_dead_end(const H2Mutexes *mutexes, const StateLayout *layout, const Value *values,
                 Word *scratch);
