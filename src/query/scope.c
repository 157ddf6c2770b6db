#include "query/scope.h"

bool scope_within(PlanScope scope, PlanScope wider) {
    const Constraints own = scope.constraints;
    /* Routes mostly keep their order, so each search goes on from where the last one ended. */
    size_t at = 0;
    VECTOR_EACH (query, wider.constraints) {
        const size_t end = at + own.count;
        while (at < end && strcmp(own.items[at % own.count]->text, (*query)->text) != 0)
            at++;
        if (at == end)
            return false;
    }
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
    scope.constraints = (Constraints){queries, count + (query != NULL)};
    return scope;
}

void scope_release(PlanScope *scope) {
    free((void *)scope->constraints.items);
    scope->constraints = (Constraints){0};
}
