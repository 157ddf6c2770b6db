/* The latest plans that the engine has found, for any question. Checking one against a new route is
 * far cheaper than asking the solver. Plans are numbered as they come, and the oldest give way. */
#pragma once

#include "task/plan.h"

enum { POOL_PLANS = 2048 };

/* Starts as {0}. */
typedef struct {
    Plan plans[POOL_PLANS];
    uint64_t end; /* the number that the next plan gets */
} Pool;

void pool_add(Pool *pool, const Plan *plan);
void pool_clear(Pool *pool);

/* The number of the oldest plan that is still there, but at least `from`. */
static inline uint64_t pool_first(const Pool *pool, uint64_t from) {
    return from + POOL_PLANS < pool->end ? pool->end - POOL_PLANS : from;
}

static inline const Plan *pool_at(const Pool *pool, uint64_t number) {
    return &pool->plans[number % POOL_PLANS];
}
