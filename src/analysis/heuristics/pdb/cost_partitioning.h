/* A sum of pattern databases that is a lower bound, because each action pays in only one of them
 * (saturated cost partitioning: Seipp, Keller and Helmert, JAIR 2020). A state's estimate is the
 * largest of several such sums. */
#pragma once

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

/* A state's place in each table is its origin, moved by the value of each variable. */
static inline void partition_move(const CostPartitioning *partition, uint32_t variable,
                                  uint32_t change, uint32_t *restrict places) {
    const TableDigit *end = partition->uses + partition->first_use[variable + 1];
    for (const TableDigit *use = partition->uses + partition->first_use[variable]; use < end; use++)
        places[use->table] += change * use->weight;
}

static inline Estimate partition_sum(const CostPartitioning *partition, const uint32_t *places) {
    Estimate sum = 0;
    bool dead = false;
    for (uint32_t table = 0; table < partition->table_count; table++) {
        sum += partition->entries[places[table]];
        dead |= !partition->entries[places[table]];
    }
    return dead ? ESTIMATE_DEAD_END : estimate_of(sum - partition->table_count);
}

/* From scratch. Writes the state's places. */
Estimate partition_evaluate(const CostPartitioning *partition, const StateLayout *layout,
                            const Value *values, uint32_t *places);

/* False only if the sum is no lower after the action. It takes one look-up at most. */
static inline bool partition_may_fall(const CostPartitioning *partition, const FdTask *fd_task,
                                      const Value *values, FdOperatorId action,
                                      const uint32_t *places) {
    const uint32_t table = partition->payers[action];
    if (table == NO_ID)
        return false;
    const uint32_t *weights = partition->weights + table * fd_task->layout->variables.count;
    uint32_t place = places[table];
    VECTOR_EACH (value, fd_task->actions.items[action].sets) {
        const uint32_t variable = fd_task->layout->variable_of.items[*value];
        place += (*value - values[variable]) * weights[variable];
    }
    return partition->entries[place] < partition->entries[places[table]];
}

/* The bound after an action, from the `bound` and `places` before it. `moved` is a copy of
 * `places`, and is so again afterwards. */
static inline Estimate partition_after(const CostPartitioning *partition, const StateLayout *layout,
                                       const Value *values, const FdOperator *action,
                                       Estimate bound, const uint32_t *places, uint32_t *moved) {
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = layout->variable_of.items[*value];
        partition_move(partition, variable, *value - values[variable], moved);
    }
    bool dead = false;
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = layout->variable_of.items[*value];
        for (uint32_t at = partition->first_use[variable], end = partition->first_use[variable + 1];
             at < end; at++) {
            const uint32_t table = partition->uses[at].table;
            const uint32_t after = partition->entries[moved[table]];
            bound += after - partition->entries[places[table]];
            dead |= !after;
            moved[table] = places[table];
        }
    }
    return dead ? ESTIMATE_DEAD_END : bound;
}
