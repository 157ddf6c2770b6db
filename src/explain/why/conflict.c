#include "explain/why/conflict.h"

IdVector ids_without(const IdVector *ids, size_t position) {
    IdVector rest = {0};
    for (size_t i = 0; i < ids->count; i++)
        if (i != position)
            VECTOR_PUSH(rest, ids->items[i]);
    return rest;
}

static bool leave_a_plan(Portfolio *portfolio, PlanScope scope, const Query *fixed,
                         const IdVector *members, Budget *budget, bool *exists, Error *error) {
    Queries queries = {0};
    VECTOR_EACH (member, *members)
        VECTOR_PUSH(queries, scope.constraints.items[*member]);
    scope.constraints = (Constraints){queries.items, queries.count};
    const bool finished = any_plan_with(portfolio, scope, fixed, budget, exists, error);
    VECTOR_FREE(queries);
    return finished;
}

bool conflict_minimal(Portfolio *portfolio, PlanScope scope, const Query *fixed, Budget *budget,
                      IdVector *conflict, Error *error) {
    conflict->count = 0;
    for (uint32_t i = 0; i < scope.constraints.count; i++)
        VECTOR_PUSH(*conflict, i);
    bool finished = true;
    for (size_t kept = 0; finished && kept < conflict->count;) {
        budget_report(budget, "shrinking a conflict: %zu to go", conflict->count - kept);
        IdVector rest = ids_without(conflict, kept);
        bool needed = true;
        finished = leave_a_plan(portfolio, scope, fixed, &rest, budget, &needed, error);
        if (needed)
            kept++;
        else
            VECTOR_REMOVE(*conflict, kept);
        VECTOR_FREE(rest);
    }
    return finished;
}
