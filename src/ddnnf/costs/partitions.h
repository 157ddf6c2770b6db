/* Pattern databases under the operators' real costs, added up by saturated cost partitioning and
 * improved while the search runs (Seipp, Keller and Helmert, JAIR 2020; Seipp, ICAPS 2021).
 *
 * The patterns and projections are the compiler's. Its sums count steps, in bytes and with costs of
 * 0 or 1, and so cannot hold these. Nothing here reads a clock, so a run can be repeated. */
#pragma once

#include "analysis/finite_domain/pruned_task.h"
#include "analysis/heuristics/pdb/patterns.h"
#include "analysis/relaxed/hmax.h"

/* One projection's share of a sum. */
typedef struct {
    uint32_t entry;      /* in the pool */
    uint32_t *distances; /* by abstract state; HMAX_INFINITE for a dead end */
} CostShare;

typedef VECTOR(CostShare) CostSum;

typedef struct {
    const FdTask *fd_task;
    uint32_t *costs; /* by operator of the finite-domain task */
    PatternPool pool;
    Random random;
    VECTOR(CostSum) sums;
    IdVector used;     /* the entries that some sum has */
    IdVector abstract; /* by entry: the state at hand */
    Value *samples;    /* recent states of the search, by variable */
    size_t samples_shown, rounds;
    size_t lookups; /* for one estimate */
    size_t work;    /* spent on improving, in the time of a lookup */
} CostPartitions;

/* `costs` is by operator of the task. There is no sum yet. */
CostPartitions cost_partitions_new(const PrunedTask *pruned, const uint32_t *costs);
void cost_partitions_free(CostPartitions *partitions);

/* A lower bound on the cost from the state to the goal, or HMAX_INFINITE for a dead end. */
uint32_t cost_partitions_estimate(CostPartitions *partitions, const Value *values);
/* Notes a state that the search expands. */
void cost_partitions_show(CostPartitions *partitions, const Value *values);
/* Tries one more sum, with new patterns, for the states shown. True if it is kept. */
bool cost_partitions_improve(CostPartitions *partitions, Budget *budget);
