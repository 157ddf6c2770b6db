/* Scopes with further constraints, and whether those leave a plan. */
#include "space/space.h"

PlanScope scope_with_entries(PlanScope scope, const Entries *entries) {
    const size_t count = scope.constraints.count;
    const Query **queries = NEW_ARRAY(const Query *, count + entries->count);
    for (size_t i = 0; i < count + entries->count; i++)
        queries[i] = i < count ? scope.constraints.items[i] : entries->items[i - count].query;
    return (PlanScope){scope.horizon, {queries, count + entries->count}};
}

bool exists_with(Portfolio *portfolio, PlanScope scope, const Query *extra, Budget *budget,
                 Existence *answer, Error *error) {
    PlanScope narrow = scope_with(scope, extra);
    const bool finished = portfolio_exists(portfolio, narrow, budget, answer, error);
    scope_release(&narrow);
    return finished;
}

bool any_plan_with(Portfolio *portfolio, PlanScope scope, const Query *extra, Budget *budget,
                   bool *exists, Error *error) {
    Existence answer;
    if (!exists_with(portfolio, scope, extra, budget, &answer, error))
        return false;
    *exists = answer.exists;
    existence_free(&answer);
    return true;
}

bool entries_leave_plan(Portfolio *portfolio, PlanScope scope, const Entries *entries,
                        Budget *budget, bool *exists, Error *error) {
    scope = scope_with_entries(scope, entries);
    const bool done = any_plan_with(portfolio, scope, NULL, budget, exists, error);
    scope_release(&scope);
    return done;
}

PlanScope space_without_steps(const Space *space, PlanScope scope) {
    const Entries *route = space_route(space);
    const size_t first = scope.constraints.count - route->count;
    const Query **queries = NEW_ARRAY(const Query *, scope.constraints.count);
    size_t count = 0;
    for (size_t i = 0; i < scope.constraints.count; i++)
        if (i < first || route->items[i - first].kind != ENTRY_STEP)
            queries[count++] = scope.constraints.items[i];
    return (PlanScope){scope.horizon, {queries, count}};
}
