/* All that the search knows of a task at any horizon: its dynamics and its lower bounds. Threads
 * that expand states share it and only read it. */
#pragma once

#include "ddnnf/compile/applicable.h"
#include "ddnnf/compile/necessity.h"
#include "ddnnf/compile/partition.h"
#include "ddnnf/compile/relaxation.h"

typedef struct {
    Dynamics *dynamics;
    ActionTree tree;
    Necessity necessity;
    /* Only in a thorough guide: */
    Clashes clashes;
    Relaxation *relaxation;
    PartitionVector partitions; /* the tuner changes them between batches of states */
} Guide;

/* A quick guide costs next to nothing. A thorough one also removes from `usable` the operators
 * that it finds to be in no plan. NULL if the budget ends. */
Guide *guide_new(const Task *task, const Invariants *invariants, Word *usable, bool thorough,
                 Budget *budget, Error *error);
void guide_free(Guide *guide);
