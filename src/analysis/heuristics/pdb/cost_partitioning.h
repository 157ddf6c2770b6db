/* A sum of pattern databases that is a lower bound, because each action's cost is divided among
 * them. A state's estimate is the largest of several such sums. */
#pragma once

#include "analysis/finite_domain/state_lanes.h"
#include "analysis/heuristics/pdb/projection.h"

/* One projection's share, by abstract state. */
typedef struct {
    const Projection *projection;
    uint16_t *distances;
} Share;

typedef VECTOR(Share) ShareVector;

/* A state is at least (the sum of its distances - base) / scale steps from the goal. */
typedef struct {
    ShareVector shares;
    uint32_t scale; /* a power of two */
    uint64_t base;
    /* By action: the most by which it can lower the sum of the distances. */
    int32_t *falls;
} ShareSum;

/* Of a state, given by variable. */
Estimate shares_estimate(const ShareSum *sum, const Value *values);
void shares_sum_free(ShareSum *sum);

typedef struct {
    uint32_t table, weight;
} TableDigit;

typedef struct {
    uint32_t table_count;
    /* All tables, one after another. An entry is the distance + 1, or 0 for a dead end. */
    uint16_t *entries;
    uint32_t *origins;     /* by table: its first entry + its rank offset */
    uint32_t *first_digit; /* by table, and one more */
    Digit *digits;
    uint32_t *first_use; /* the same digits by variable, and one more */
    TableDigit *uses;
    int32_t *falls; /* these three as in a ShareSum */
    uint32_t scale;
    uint64_t base;
} CostPartitioning;

typedef VECTOR(CostPartitioning) CostPartitioningVector;

MUST_CHECK bool partition_new(const ShareSum *sum, const FdTask *fd_task, Budget *budget,
                              CostPartitioning *partition, Error *error);
void partition_free(CostPartitioning *partition);
/* The largest of their estimates for a state, given by variable. */
Estimate partitions_estimate(const CostPartitioning *partitions, size_t count, const Value *values);

/* One sum over the states in some lanes. */
typedef struct {
    const CostPartitioning *partition;
    const StateLayout *layout;
    const Column *values; /* by variable */
    Column *places;       /* by table: where each lane's entry is */
    uint32_t *shifts;     /* by table; zero between calls */
    uint64_t totals[LANE_COUNT];
    Estimate steps[LANE_COUNT];
} LaneSums;

/* Fills in the places, totals and steps of the first `count` lanes. */
void partition_evaluate(LaneSums *sums, size_t count);
/* Of the lanes `asked`, removes from `kept` those that need more than `allowed` steps after the
 * action. They must agree on the variables that it sets. */
void partition_filter(const LaneSums *sums, const FdTask *fd_task, FdOperatorId id,
                      Estimate allowed, const Lanes *asked, Lanes *kept);
