#include "query/normal_scope.h"

#include <string.h>

SignedQuery query_signed(const Query *query, bool negated) {
    for (; query->kind == QUERY_NOT; negated = !negated)
        query = query->children.items[0];
    if (query->kind == QUERY_NOW && atom_set_condition(&query->atoms))
        return query_signed(atom_set_condition(&query->atoms), negated);
    return (SignedQuery){query, negated};
}

void query_split(SignedQuery query, SignedQueries *conjuncts) {
    if (query.query->kind != (query.negated ? QUERY_OR : QUERY_AND)) {
        VECTOR_PUSH(*conjuncts, query);
        return;
    }
    VECTOR_EACH (child, query.query->children)
        query_split(query_signed(*child, query.negated), conjuncts);
}

static bool is_bound(const Query *query) {
    return query->kind == QUERY_LENGTH || query->kind == QUERY_COST;
}

static Query *bound_on_uses(const Task *task, const AtomSet *atoms, bool is_upper, int64_t amount) {
    if (amount > !is_upper)
        return query_uses(task, atom_set_copy(atoms),
                          is_upper ? RELATION_AT_MOST : RELATION_AT_LEAST,
                          rational_fraction(task->rationals, amount, 1));
    Query *occurs = query_of_atoms(task, QUERY_OCCURS, atom_set_copy(atoms), 0);
    return is_upper ? query_not(occurs) : occurs;
}

/* On the same quantity as `bound`. `amount` is in steps or in the task's units of cost. */
static Query *one_sided_bound(const Task *task, const Query *bound, bool is_upper, int64_t amount) {
    QueryKind kind = bound->kind;
    if (amount < 0)
        return query_join(QUERY_OR, NULL, 0);
    if (kind == QUERY_USES)
        return bound_on_uses(task, &bound->atoms, is_upper, amount);
    if (kind == QUERY_COST && !task->has_costs) {
        kind = QUERY_LENGTH;
        amount = amount / task->cost_scale + (!is_upper && amount % task->cost_scale);
    }
    return query_bound(
        task, kind, is_upper ? RELATION_AT_MOST : RELATION_AT_LEAST,
        rational_fraction(task->rationals, amount, kind == QUERY_COST ? task->cost_scale : 1));
}

/* NULL for a bound that every plan meets. */
static Query *canonical(const Task *task, SignedQuery conjunct) {
    const Query *query = conjunct.query;
    const bool has_low = query->low > 0, has_high = query->high < INT64_MAX;
    if (!(is_bound(query) || query->kind == QUERY_USES) || (has_low && has_high))
        return conjunct.negated ? query_not(query_copy(query)) : query_copy(query);
    const bool is_upper = has_high != conjunct.negated;
    const int64_t amount =
        has_high ? query->high + conjunct.negated : query->low - conjunct.negated;
    return is_upper || amount > 0 ? one_sided_bound(task, query, is_upper, amount) : NULL;
}

/* Takes over the conjunct, which may be NULL, and keeps it unless it is a repeat. */
static void keep_conjunct(Queries *conjuncts, Interner *texts, Query *conjunct) {
    if (conjunct && intern_string(texts, conjunct->text) == conjuncts->count)
        VECTOR_PUSH(*conjuncts, conjunct);
    else
        query_free(conjunct);
}

static Queries canonical_conjuncts(const Task *task, Constraints constraints) {
    SignedQueries parts = {0};
    VECTOR_EACH (query, constraints)
        query_split(query_signed(*query, false), &parts);
    Queries conjuncts = {0};
    Interner texts = {0};
    /* Unfolding the loops multiplies a graph most, so that goes last. */
    for (size_t i = 0; i + 1 < parts.count; i++)
        if (parts.items[i].query->kind == QUERY_LOOPLESS) {
            const SignedQuery loopless = parts.items[i];
            parts.items[i] = parts.items[i + 1];
            parts.items[i + 1] = loopless;
        }
    VECTOR_EACH (part, parts) {
        const Query *query = part->query;
        if (query->kind == QUERY_USES && !part->negated && query->low > 0 &&
            query->high < INT64_MAX) {
            keep_conjunct(&conjuncts, &texts, one_sided_bound(task, query, true, query->high));
            keep_conjunct(&conjuncts, &texts, one_sided_bound(task, query, false, query->low));
        } else {
            keep_conjunct(&conjuncts, &texts, canonical(task, *part));
        }
    }
    intern_free(&texts);
    VECTOR_FREE(parts);
    return conjuncts;
}

/* The operator that the conjunct requires at its step, or NO_ID. */
static OperatorId fixed_operator(const Query *query) {
    return query->kind == QUERY_AT_STEP && !query->atoms.facts && query->atoms.ids.count == 1
               ? query->atoms.ids.items[0]
               : NO_ID;
}

static Plan find_prefix(Constraints conjuncts) {
    Plan prefix = {ids_new_unset(conjuncts.count + 1), 0, conjuncts.count + 1};
    VECTOR_EACH (query, conjuncts)
        if (fixed_operator(*query) != NO_ID && (*query)->step - 1 < conjuncts.count)
            prefix.items[(*query)->step - 1] = fixed_operator(*query);
    while (prefix.items[prefix.count] != NO_ID)
        prefix.count++;
    return prefix;
}

static void tighten(NormalScope *scope, const Query *bound) {
    const bool is_cost = bound->kind == QUERY_COST;
    const int64_t steps = is_cost ? bound->high / scope->task->cost_scale : bound->high;
    if (is_cost && scope->task->has_costs)
        scope->max_cost = bound->high < scope->max_cost ? bound->high : scope->max_cost;
    else if (steps < scope->max_length)
        scope->max_length = (uint32_t)steps;
}

/* Enters the conjunct into the parts, and tells whether they now say all that it does. */
static bool absorb(NormalScope *scope, const Query *query) {
    const SignedQuery conjunct = query_signed(query, false);
    const bool is_ban =
        conjunct.negated && conjunct.query->kind == QUERY_OCCURS && !conjunct.query->atoms.facts;
    if (is_ban ? conjunct.query->atoms.ids.count > 1 : is_quota_or_deadline(query))
        VECTOR_PUSH(scope->limits, query);
    if (is_ban) {
        VECTOR_EACH (id, conjunct.query->atoms.ids)
            bitset_add(scope->banned, *id);
        return true;
    }
    if (is_bound(query) && query->high < INT64_MAX)
        tighten(scope, query);
    if (query->kind == QUERY_OR && !query->children.count) {
        scope->is_empty = true;
        scope->max_length = 0;
    }
    scope->loopless |= query->kind == QUERY_LOOPLESS;
    return query->kind == QUERY_LOOPLESS || (is_bound(query) && query->low <= 0) ||
           (query->step - 1 < scope->prefix.count &&
            fixed_operator(query) == scope->prefix.items[query->step - 1]);
}

NormalScope *normal_scope_new(const Task *task, PlanScope given) {
    const Queries conjuncts = canonical_conjuncts(task, given.constraints);
    const PlanScope plans = {given.horizon, {conjuncts.items, conjuncts.count}};
    NormalScope *scope = NEW(NormalScope);
    *scope = (NormalScope){.task = task,
                           .plans = plans,
                           .key = scope_key(plans),
                           .max_length = given.horizon,
                           .max_cost = NO_COST_BOUND,
                           .prefix = find_prefix(plans.constraints),
                           .banned = bitset_new(task->operator_count),
                           .references = 1};
    VECTOR_EACH (query, conjuncts)
        if (!absorb(scope, *query))
            VECTOR_PUSH(scope->others, *query);
    return scope;
}

NormalScope *normal_scope_with(const NormalScope *scope, const Query *query) {
    PlanScope given = scope_with(scope->plans, query);
    NormalScope *narrower = normal_scope_new(scope->task, given);
    scope_release(&given);
    return narrower;
}

NormalScope *normal_scope_share(const NormalScope *scope) {
    NormalScope *shared = (NormalScope *)scope;
    shared->references++;
    return shared;
}

void normal_scope_free(NormalScope *scope) {
    if (!scope || --scope->references)
        return;
    VECTOR_EACH (query, scope->plans.constraints)
        query_free((Query *)*query);
    scope_release(&scope->plans);
    VECTOR_FREE(scope->prefix);
    VECTOR_FREE(scope->others);
    VECTOR_FREE(scope->limits);
    free(scope->banned);
    free(scope->key);
    free(scope);
}

bool normal_scope_as_limited(const NormalScope *scope, const NormalScope *wider) {
    return scope->max_cost <= wider->max_cost &&
           scope_within(normal_scope_limits(scope), normal_scope_limits(wider));
}

bool normal_scopes_equal_but_for_bounds(const NormalScope *a, const NormalScope *b) {
    bool same = a->loopless == b->loopless && plans_equal(&a->prefix, &b->prefix) &&
                a->others.count == b->others.count &&
                !memcmp(a->banned, b->banned, bitset_words(a->task->operator_count) * sizeof(Word));
    for (size_t i = 0; same && i < a->others.count; i++)
        same = strcmp(a->others.items[i]->text, b->others.items[i]->text) == 0;
    return same;
}

const Query *normal_scope_makespan_bound(const NormalScope *scope) {
    const Query *tightest = NULL;
    VECTOR_EACH (query, scope->others)
        if ((*query)->kind == QUERY_MAKESPAN &&
            (!tightest || rational_compare(scope->task->rationals, tightest->relation,
                                           (*query)->amount, tightest->amount)))
            tightest = *query;
    return tightest;
}
