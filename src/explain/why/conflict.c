#include "explain/why/conflict.h"

IdVector ids_without(const IdVector *ids, size_t position) {
    IdVector rest = {0};
    for (size_t i = 0; i < ids->count; i++)
        if (i != position)
            VECTOR_PUSH(rest, ids->items[i]);
    return rest;
}

/* Tests the members. If they leave no plan, `core` becomes a subset of them that suffices. */
static bool test(Portfolio *portfolio, PlanScope scope, const Query *fixed, const IdVector *members,
                 Budget *budget, bool *exists, IdVector *core, Error *error) {
    Queries queries = {0};
    VECTOR_EACH (member, *members)
        VECTOR_PUSH(queries, scope.constraints.items[*member]);
    scope.constraints = (Constraints){queries.items, queries.count};
    Existence answer;
    const bool finished = exists_with(portfolio, scope, fixed, budget, &answer, error);
    VECTOR_FREE(queries);
    if (!finished)
        return false;
    *exists = answer.exists;
    if (!answer.exists) {
        core->count = 0;
        VECTOR_EACH (position, answer.core)
            if (*position < members->count)
                VECTOR_PUSH(*core, members->items[*position]);
        ids_sort_unique(core);
    }
    existence_free(&answer);
    return true;
}

bool conflict_minimal(Portfolio *portfolio, PlanScope scope, const Query *fixed, Budget *budget,
                      IdVector *conflict, Error *error) {
    IdVector core = {0};
    conflict->count = 0;
    for (uint32_t i = 0; i < scope.constraints.count; i++) {
        VECTOR_PUSH(*conflict, i);
        VECTOR_PUSH(core, i);
    }
    bool finished = true;
    for (size_t kept = 0; finished && kept < conflict->count;) {
        budget_report(budget, "shrinking a conflict: %zu to go", conflict->count - kept);
        IdVector rest = ids_without(conflict, kept);
        bool needed = ids_find(core.items, core.count, conflict->items[kept]) != SIZE_MAX;
        if (needed)
            finished = test(portfolio, scope, fixed, &rest, budget, &needed, &core, error);
        if (needed) {
            kept++;
            VECTOR_FREE(rest);
        } else {
            VECTOR_FREE(*conflict);
            *conflict = rest;
        }
    }
    VECTOR_FREE(core);
    return finished;
}
