#include "query/scope.h"

bool scope_admits(const Task *task, PlanScope scope, const Plan *plan) {
    if (plan->count > scope.horizon)
        return false;
    /* The latest constraint is the one that earlier plans most likely fail. */
    for (size_t i = scope.constraints.count; i-- > 0;)
        if (!query_holds(task, scope.constraints.items[i], plan))
            return false;
    return true;
}

static bool has_constraint(Constraints constraints, const Query *wanted) {
    VECTOR_EACH (query, constraints)
        if (strcmp((*query)->text, wanted->text) == 0)
            return true;
    return false;
}

bool scope_within(PlanScope scope, PlanScope wider) {
    VECTOR_EACH (query, wider.constraints)
        if (!has_constraint(scope.constraints, *query))
            return false;
    return scope.horizon <= wider.horizon;
}

char *scope_key(PlanScope scope) {
    Text key = {0};
    text_printf(&key, "%u\n", scope.horizon);
    VECTOR_EACH (query, scope.constraints)
        text_printf(&key, "%s\n", (*query)->text);
    return text_take(&key);
}

PlanScope scope_with(PlanScope scope, const Query *query) {
    const size_t count = scope.constraints.count;
    const Query **queries = NEW_ARRAY(const Query *, count + 1);
    for (size_t i = 0; i <= count; i++)
        queries[i] = i < count ? scope.constraints.items[i] : query;
    scope.constraints = (Constraints){queries, count + 1};
    return scope;
}

void scope_release(PlanScope *scope) {
    free((void *)scope->constraints.items);
    scope->constraints = (Constraints){0};
}

Existence no_plan_under(Constraints constraints) {
    Existence answer = {0};
    for (uint32_t position = 0; position < constraints.count; position++)
        VECTOR_PUSH(answer.core, position);
    return answer;
}

Existence existence_copy(const Existence *answer) {
    Existence copy = *answer;
    VECTOR_DETACH(copy.plan);
    VECTOR_DETACH(copy.core);
    return copy;
}

void existence_free(Existence *answer) {
    VECTOR_FREE(answer->plan);
    VECTOR_FREE(answer->core);
    answer->exists = false;
}
