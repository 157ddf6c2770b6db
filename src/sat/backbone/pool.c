#include "sat/backbone/pool.h"

#include "task/state.h"

void pool_add(Pool *pool, const Plan *plan) {
    plan_set(&pool->plans[pool->end++ % POOL_PLANS], steps_of(plan));
}

void pool_clear(Pool *pool) {
    for (size_t i = 0; i < POOL_PLANS; i++)
        VECTOR_FREE(pool->plans[i]);
}

bool subject_has(const Subject *subject, const Plan *plan) {
    return scope_admits(subject->task, (PlanScope){subject->horizon, subject->constraints}, plan);
}

size_t replay_work(const Task *task, const Plan *plan) {
    const size_t deriving = task->rule_count ? task->rule_count + task->formula_count : 0;
    return (plan->count + 1) * (state_words(task) + WORK_PER_STEP + deriving);
}
