/* Scopes with further constraints, and whether those leave a plan. */
#include "space/space.h"

PlanScope scope_with_entries(PlanScope scope, const Entries *entries) {
    const size_t count = scope.constraints.count;
    const Query **queries = NEW_ARRAY(const Query *, count + entries->count);
    for (size_t i = 0; i < count + entries->count; i++)
        queries[i] = i < count ? scope.constraints.items[i] : entries->items[i - count].query;
    return (PlanScope){scope.horizon, {queries, count + entries->count}};
}

PlanScope scope_with(PlanScope scope, const Query *query) {
    Entry entry = {.query = (Query *)query};
    return scope_with_entries(scope, &(Entries){.items = &entry, .count = 1});
}

void scope_release(PlanScope *scope) {
    free((void *)scope->constraints.items);
    scope->constraints = (Constraints){0};
}

bool exists_with(Reasoner *reasoner, PlanScope scope, const Query *extra, Budget *budget,
                 Existence *answer, Error *error) {
    *answer = (Existence){0};
    if (!extra)
        return reasoner_exists(reasoner, scope, budget, answer, error);
    PlanScope narrow = scope_with(scope, extra);
    const bool finished = reasoner_exists(reasoner, narrow, budget, answer, error);
    scope_release(&narrow);
    return finished;
}

bool any_plan_with(Reasoner *reasoner, PlanScope scope, const Query *extra, Budget *budget,
                   bool *exists, Error *error) {
    Existence answer;
    if (!exists_with(reasoner, scope, extra, budget, &answer, error))
        return false;
    *exists = answer.exists;
    existence_free(&answer);
    return true;
}
