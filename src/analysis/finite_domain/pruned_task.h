/* The finite-domain task without the operators that h^2 shows to be in no plan. */
#pragma once

#include "analysis/mutexes/h2_mutexes.h"
#include "analysis/successor_generator.h"

typedef struct {
    Word *usable; /* the operators that are left */
    FdTask *fd_task;
    H2Mutexes mutexes;
    SuccessorGenerator successor_generator;
} PrunedTask;

/* Over the operators in `allowed`, or all if it is NULL. Does no work yet. */
PrunedTask *pruned_task_new(const Task *task, const Invariants *invariants, const Word *allowed);
/* Without `with_h2` it costs next to nothing, finds no mutexes, and drops only what the invariants
 * rule out. If the budget ends, the next call goes on from there. */
MUST_CHECK bool pruned_task_complete(PrunedTask *pruned, const Task *task,
                                     const Invariants *invariants, bool with_h2, Budget *budget,
                                     Error *error);
void pruned_task_free(PrunedTask *pruned);
