/* A cost partitioning divides each action's cost among some pattern databases, so that their sum is
 * admissible. A state's estimate is the largest of several such sums. */
#pragma once

#include "analysis/finite_domain/state_lanes.h"
#include "analysis/heuristics/pdb/projection.h"

/* A projection's goal distances under its part of the costs. */
typedef struct {
    const Projection *projection;
    uint16_t *distances; /* by abstract state */
} Pdb;

typedef VECTOR(Pdb) PdbVector;

typedef struct {
    PdbVector pdbs;
    Word *paying; /* the actions that have a cost in some PDB. No other lowers the sum. */
} CostPartitioning;

/* Of a state, given by variable. */
Estimate cost_partitioning_estimate(const CostPartitioning *sum, const Value *values);
void cost_partitioning_free(CostPartitioning *sum);

typedef struct {
    uint32_t table, weight;
} TableDigit;

/* The same as lookup tables, indexed by rank, which need the projections no longer. */
typedef struct {
    uint32_t table_count;
    /* All tables, one after another. An entry is the distance + 1, or 0 for a dead end. */
    uint16_t *entries;
    uint32_t *origins;     /* by table: its first entry + its rank offset */
    uint32_t *first_digit; /* by table, and one more */
    Digit *digits;
    uint32_t *first_use; /* the same digits by variable, and one more */
    TableDigit *uses;
    Word *paying; /* as in a CostPartitioning */
} PdbTables;

typedef VECTOR(PdbTables) PdbTablesVector;

MUST_CHECK bool pdb_tables_new(const CostPartitioning *sum, const FdTask *fd_task, Budget *budget,
                               PdbTables *tables, Error *error);
void pdb_tables_free(PdbTables *tables);
/* The largest of their estimates for a state, given by variable. */
Estimate pdb_tables_estimate(const PdbTables *partitionings, size_t count, const Value *values);

/* One partitioning, looked up for the states in some lanes. */
typedef struct {
    const PdbTables *tables;
    const StateLayout *layout;
    const Column *values; /* by variable */
    Column *places;       /* by table: where each lane's entry is */
    uint32_t *shifts;     /* by table; zero between calls */
    Estimate estimates[LANE_COUNT];
} LaneEstimates;

/* Fills in the places and estimates of the first `count` lanes. */
void pdb_tables_evaluate(LaneEstimates *lookup, size_t count);
/* Of the lanes `asked`, removes from `kept` those whose estimate after the action exceeds
 * `allowed`. They must be no dead ends, and agree on the variables that it sets. */
void pdb_tables_filter(const LaneEstimates *lookup, const FdTask *fd_task, FdOperatorId id,
                       Estimate allowed, const Lanes *asked, Lanes *kept);
