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

/* Over the operators in `allowed`, or all if it is NULL. Without `with_h2` it costs next to
 * nothing, has no mutexes, and drops only what the invariants rule out. NULL if the budget ends. */
PrunedTask *pruned_task_new(const Task *task, const Invariants *invariants, const Word *allowed,
                            bool with_h2, Budget *budget, Error *error);
void pruned_task_free(PrunedTask *pruned);
