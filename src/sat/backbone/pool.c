#include "sat/backbone/pool.h"

void pool_add(Pool *pool, const Plan *plan) {
    plan_set(&pool->plans[pool->end++ % POOL_PLANS], steps_of(plan));
}

void pool_clear(Pool *pool) {
    for (size_t i = 0; i < POOL_PLANS; i++)
        VECTOR_FREE(pool->plans[i]);
}
