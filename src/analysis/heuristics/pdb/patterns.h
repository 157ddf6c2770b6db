/* A pool of projections, and two ways to choose new patterns: systematic ones of up to two
 * variables, and CEGAR (Rovner, Sievers and Helmert, ICAPS 2019). */
#pragma once

#include "analysis/heuristics/pdb/projection.h"
#include "base/random.h"

typedef struct {
    Projection *projection; /* NULL if it was too large, or has been dropped */
    size_t failed_size;     /* it has more transitions than this */
    uint32_t idle_orders;   /* since it was last in a partitioning that was kept */
    bool was_used;
} PoolEntry;

/* A formula or a derived literal of the goal. */
typedef struct {
    Condition condition;
    IdVector variables; /* that it reads */
} GoalConjunct;

typedef struct {
    Projector projector;
    Interner patterns; /* sorted variables; the ids index `entries` */
    VECTOR(PoolEntry) entries;
    IdVector goals; /* the variables that the goal reads */
    VECTOR(GoalConjunct) conjuncts;
    size_t transitions_built;
} PatternPool;

/* See projector_new. */
PatternPool patterns_new(const FdTask *fd_task, const H2Mutexes *mutexes, const uint32_t *costs);
void patterns_free(PatternPool *pool);
void patterns_drop(PoolEntry *entry);

/* Adds the goal variable alone, and paired with each variable that its actions need, up to
 * `most_pairs` of them. */
void patterns_add_small(PatternPool *pool, uint32_t goal, size_t most_pairs, Random *random,
                        Budget *budget);

typedef struct {
    const Value *start; /* a state, by variable */
    size_t most_transitions;
    unsigned goal_percent; /* how often another goal is added though the plan has another flaw */
    bool adds_goals;
} CegarSettings;

/* Grows a pattern from a goal variable: follows its abstract plan in the real task, and takes in a
 * variable that makes the plan fail. */
void patterns_cegar(PatternPool *pool, uint32_t goal, const CegarSettings *cegar, Random *random,
                    Budget *budget);
