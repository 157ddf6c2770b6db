/* All that the search knows of a task at any horizon: its dynamics and its lower bounds. Threads
 * that expand states share it and only read it. */
#pragma once

#include "analysis/finite_domain/successor_generator.h"
#include "analysis/heuristics/landmark_count.h"
#include "analysis/heuristics/pdb/cost_partitioning.h"
#include "analysis/relaxed/relaxation.h"

typedef struct {
    FdTask *fd_task;
    SuccessorGenerator tree;
    LandmarkCount landmark_count;
    /* Only in a thorough guide: */
    H2Mutexes mutexes;
    Relaxation *relaxation;
    CostPartitioningVector partitions; /* the tuner changes them between batches of states */
} Heuristics;

/* A quick guide costs next to nothing. A thorough one also removes from `usable` the operators
 * that it finds to be in no plan. NULL if the budget ends. */
Heuristics *heuristics_new(const Task *task, const Invariants *invariants, Word *usable,
                           bool thorough, Budget *budget, Error *error);
void heuristics_free(Heuristics *heuristics);
