/* A scope in normal form: what the engines are given, so that none of them takes queries apart.
 *
 * Conjunctions are split, negations are moved past them, repeats are dropped, and every one-sided
 * bound is spelt with <= or >=. So `![cost > 73]` and `cost <= 73` are the same scope. Where all
 * steps cost the same, a bound on cost is one on length. `uses X <= 0` is `!X`, and `uses X >= 1`
 * is `X`. It never changes once it is made. */
#pragma once

#include "query/scope.h"

#include <stdatomic.h>

#define NO_COST_BOUND INT64_MAX

typedef struct {
    const Task *task;
    PlanScope plans; /* the horizon and all conjuncts, in the order in which they were given */
    char *key;       /* their scope_key */

    /* The same in parts. A plan of the scope is one that meets all of these. */
    bool is_empty;       /* a bound is negative, so no plan does */
    uint32_t max_length; /* at most the horizon, and may be NO_HORIZON */
    Cost max_cost;       /* may be NO_COST_BOUND */
    Plan prefix;         /* its first steps */
    Word *banned;        /* the operators that it does not have */
    bool loopless;
    Queries others; /* the remaining conjuncts */

    /* The conjuncts that, like a bound on cost, may leave far fewer states: quotas, deadlines, and
     * bans of more than one operator. */
    Queries limits;

    atomic_uint references;
} NormalScope;

/* Keeps nothing of `scope`. */
NormalScope *normal_scope_new(const Task *task, PlanScope given);
/* The same with one more constraint. */
NormalScope *normal_scope_with(const NormalScope *scope, const Query *query);
/* A further reference, which is freed like the first. */
NormalScope *normal_scope_share(const NormalScope *scope);
/* Accepts NULL. */
void normal_scope_free(NormalScope *scope);

/* The limits alone, at any length. Borrowed. */
static inline PlanScope normal_scope_limits(const NormalScope *scope) {
    return (PlanScope){NO_HORIZON, {scope->limits.items, scope->limits.count}};
}

/* The tightest conjunct that is an upper bound on the makespan, or NULL. */
const Query *normal_scope_makespan_bound(const NormalScope *scope);

/* Whether `scope` has all constraints of `wider`, whatever their horizons. */
static inline bool normal_scope_as_constrained(const NormalScope *scope, const NormalScope *wider) {
    return scope_within((PlanScope){0, scope->plans.constraints}, wider->plans);
}

/* Whether `scope` has the limits of `wider`, and its bound on cost or a lower one. */
bool normal_scope_as_limited(const NormalScope *scope, const NormalScope *wider);
/* Whether the two differ in nothing but their bounds. */
bool normal_scopes_equal_but_for_bounds(const NormalScope *a, const NormalScope *b);

/* Of a conjunct in normal form: whether it is an upper bound on uses, or a range with an end. */
static inline bool is_quota_or_deadline(const Query *conjunct) {
    return (conjunct->kind == QUERY_USES || conjunct->kind == QUERY_IN_RANGE) &&
           conjunct->high < INT64_MAX;
}

/* A query or its negation. The query is no QUERY_NOT, and in a formula about one state no PDDL
 * condition. */
typedef struct {
    const Query *query;
    bool negated;
} SignedQuery;

typedef VECTOR(SignedQuery) SignedQueries;

SignedQuery query_signed(const Query *query, bool negated);
/* Appends the conjuncts of a query or of a formula about one state. None is a conjunction. */
void query_split(SignedQuery query, SignedQueries *conjuncts);
