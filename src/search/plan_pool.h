/* The plans that the engine knows, under any route. Starts as {0}.
 *
 * Results are the plans that were asked for or that other engines found. Witnesses showed an
 * operator for a listing, and are kept because the user's next move is often to require it. */
#pragma once

#include "query/scope.h"

typedef struct {
    VECTOR(Plan) results; /* the latest last; the shortest is never forgotten */
    Interner witnesses;
    uint32_t *witness_of; /* by operator, or NO_ID; NULL until there is one */
    size_t witness_steps;
    uint64_t version; /* changes with the results */
} PlanPool;

void plan_pool_free(PlanPool *pool);
void plan_pool_add(PlanPool *pool, const Plan *plan);
/* The shortest result in the scope, or NULL. Valid until the pool changes. */
const Plan *plan_pool_best(const PlanPool *pool, const Task *task, PlanScope scope);

/* `id` is NO_ID at first, and is passed again for further operators of the same plan. */
void plan_pool_add_witness(PlanPool *pool, const Task *task, const Plan *plan, OperatorId shown,
                           uint32_t *id);
/* The latest witness for the operator, which is empty if there is none. */
IdList plan_pool_witness(const PlanPool *pool, OperatorId op);

static inline IdList steps_after(IdList steps, size_t taken) {
    return taken < steps.count ? (IdList){steps.items + taken, steps.count - (uint32_t)taken}
                               : (IdList){0};
}
