#include "search/plan_pool.h"

enum { MOST_RESULTS = 32, MOST_WITNESS_STEPS = 1 << 21 };

static void forget_witnesses(PlanPool *pool) {
    intern_free(&pool->witnesses);
    free(pool->witness_of);
    pool->witness_of = NULL;
    pool->witness_steps = 0;
}

void plan_pool_free(PlanPool *pool) {
    id_vectors_free(pool->results.items, pool->results.count);
    forget_witnesses(pool);
}

static void forget_result(PlanPool *pool, size_t position) {
    VECTOR_FREE(pool->results.items[position]);
    VECTOR_REMOVE(pool->results, position);
}

void plan_pool_add(PlanPool *pool, const Plan *plan) {
    Plan copy = {0};
    plan_set(&copy, steps_of(plan));
    size_t shortest = 0;
    for (size_t i = 0; i < pool->results.count; i++)
        if (plans_equal(&pool->results.items[i], &copy))
            forget_result(pool, i);
    VECTOR_PUSH(pool->results, copy);
    for (size_t i = 0; i < pool->results.count; i++)
        if (pool->results.items[i].count <= pool->results.items[shortest].count)
            shortest = i;
    if (pool->results.count > MOST_RESULTS)
        forget_result(pool, shortest == 0);
    pool->version++;
}

const Plan *plan_pool_best(const PlanPool *pool, const Task *task, PlanScope scope) {
    const Plan *best = NULL;
    for (size_t i = pool->results.count; i-- > 0;) {
        const Plan *plan = &pool->results.items[i];
        if ((!best || plan->count < best->count) && scope_admits(task, scope, plan))
            best = plan;
    }
    return best;
}

void plan_pool_add_witness(PlanPool *pool, const Task *task, const Plan *plan, OperatorId shown,
                           uint32_t *id) {
    if (*id == NO_ID) {
        if (pool->witness_steps > MOST_WITNESS_STEPS)
            forget_witnesses(pool);
        if (!pool->witness_of)
            pool->witness_of = ids_new_unset(task->operator_count);
        *id = intern(&pool->witnesses, plan->items, plan->count * sizeof *plan->items);
        pool->witness_steps += plan->count;
    }
    pool->witness_of[shown] = *id;
}

IdList plan_pool_witness(const PlanPool *pool, OperatorId op) {
    const uint32_t id = pool->witness_of ? pool->witness_of[op] : NO_ID;
    if (id == NO_ID)
        return (IdList){0};
    return (IdList){intern_key(&pool->witnesses, id),
                    (uint32_t)(intern_length(&pool->witnesses, id) / sizeof(OperatorId))};
}
