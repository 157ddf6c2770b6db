/* A sum of pattern databases that is a lower bound, because each action pays in only one of them
 * (saturated cost partitioning: Seipp, Keller and Helmert, JAIR 2020). A state's estimate is the
 * largest of several such sums. */
#pragma once

#include "analysis/finite_domain/state_lanes.h"
#include "analysis/heuristics/pdb/projection.h"

/* One projection's share, by abstract state. */
typedef struct {
    const Projection *projection;
    uint16_t *distances;
} Share;

typedef VECTOR(Share) ShareVector;

typedef struct {
    uint32_t table, weight;
} TableDigit;

typedef struct {
    uint32_t table_count;
    /* All tables, one after another. An entry is the distance + 1, or 0 for a dead end. */
    uint8_t *entries;
    uint32_t *origins;   /* by table: its first entry + its rank offset */
    uint32_t *first_use; /* by variable, and one more */
    TableDigit *uses;    /* variable after variable */
    uint32_t *weights;   /* the same by table and then by variable, with 0 for no use */
    uint32_t *payers;    /* by action: the one table in which it costs a step, or NO_ID */
} CostPartitioning;

typedef VECTOR(CostPartitioning) CostPartitioningVector;

MUST_CHECK bool partition_new(const ShareVector *shares, const FdTask *fd_task, Budget *budget,
                              CostPartitioning *partition, Error *error);
void partition_free(CostPartitioning *partition);

/* One sum over the states in some lanes. */
typedef struct {
    const CostPartitioning *partition;
    const StateLayout *layout;
    const Column *values; /* by variable */
    Column *places;       /* by table: where each lane's entry is */
    uint32_t *shifts;     /* by table; zero between calls */
    Estimate totals[LANE_COUNT];
} LaneSums;

/* Fills in the places and totals of the first `count` lanes. */
void partition_evaluate(LaneSums *sums, size_t count);
/* Of the lanes `asked`, removes from `kept` those whose total exceeds `allowed` after the action.
 * They must agree on the variables that it sets. */
void partition_filter(const LaneSums *sums, const FdOperator *action, uint32_t payer,
                      Estimate allowed, const Lanes *asked, Lanes *kept);
