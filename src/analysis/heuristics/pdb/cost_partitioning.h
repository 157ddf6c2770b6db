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
    uint32_t *origins;    /* by table: its first entry + its rank offset */
    uint32_t *digit_ends; /* by table */
    Digit *digits;        /* table after table */
    uint32_t *first_use;  /* by variable, and one more */
    TableDigit *uses;     /* variable after variable */
} CostPartitioning;

typedef VECTOR(CostPartitioning) CostPartitioningVector;

MUST_CHECK bool partition_new(const ShareVector *shares, size_t variable_count, Budget *budget,
                              CostPartitioning *partition, Error *error);
void partition_free(CostPartitioning *partition);

/* Writes the state's place in each table. */
static inline Estimate partition_evaluate(const CostPartitioning *partition, const Value *values,
                                          uint32_t *places) {
    Estimate sum = 0;
    bool dead = false;
    for (uint32_t table = 0, at = 0; table < partition->table_count; table++) {
        uint32_t place = partition->origins[table];
        for (; at < partition->digit_ends[table]; at++)
            place += values[partition->digits[at].variable] * partition->digits[at].weight;
        places[table] = place;
        sum += partition->entries[place];
        dead |= !partition->entries[place];
    }
    return dead ? ESTIMATE_DEAD_END : sum - partition->table_count;
}

/* The bound after an action, from the `bound` and `places` before it. `moved` is a copy of
 * `places`, and is so again afterwards. */
static inline Estimate partition_after(const CostPartitioning *partition, const StateLayout *layout,
                                       const Value *values, const FdOperator *action,
                                       Estimate bound, const uint32_t *places, uint32_t *moved) {
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = layout->variable_of.items[*value],
                       change = *value - values[variable];
        for (uint32_t at = partition->first_use[variable], end = partition->first_use[variable + 1];
             at < end; at++)
            moved[partition->uses[at].table] += change * partition->uses[at].weight;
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
