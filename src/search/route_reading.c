/* Takes a route's queries apart, into what a search can use directly and what needs a monitor. Bans
 * and subgoals follow from the route, so pruning by them loses no plan. */
#include "search/routed_task.h"

typedef struct {
    const Query *query;
    bool negated;
} SignedQuery;

typedef VECTOR(SignedQuery) SignedQueries;

static SignedQuery without_nots(const Query *query, bool negated) {
    for (; query->kind == QUERY_NOT; negated = !negated)
        query = query->children.items[0];
    return (SignedQuery){query, negated};
}

static bool is_conjunction(SignedQuery part) {
    return part.query->kind == (part.negated ? QUERY_OR : QUERY_AND);
}

static void split(const Query *query, bool negated, SignedQueries *parts) {
    const SignedQuery part = without_nots(query, negated);
    if (is_conjunction(part)) {
        VECTOR_EACH (child, part.query->children)
            split(*child, part.negated, parts);
        return;
    }
    VECTOR_PUSH(*parts, part);
    /* Both atoms must occur. Said separately, each can be a subgoal until it has. */
    if (part.query->kind == QUERY_BEFORE && !part.negated)
        VECTOR_EACH (child, part.query->children)
            split(*child, false, parts);
}

/* Bans the operators that surely make one of the atoms hold. */
static void ban_atoms(RoutedTask *routed, const AtomSet *atoms) {
    const RelaxedTask *relaxed = routed->tools->relaxed;
    VECTOR_EACH (id, atoms->ids) {
        if (!atoms->facts) {
            bitset_add(routed->banned, *id);
            continue;
        }
        VECTOR_EACH (adder, relaxed->added_by[*id]) {
            const OperatorId op = relaxed->operators.items[*adder].owner;
            if (op < routed->task->operator_count && *adder == relaxed->first_owned[op])
                bitset_add(routed->banned, op);
        }
    }
}

static void ban_deleters(RoutedTask *routed, FactId fact) {
    for (OperatorId id = 0; id < routed->task->operator_count; id++) {
        const Operator *op = &routed->task->operators[id];
        if (!op->effect_count && ids_find(op->deletes.items, op->deletes.count, fact) != SIZE_MAX)
            bitset_add(routed->banned, id);
    }
}

/* For a formula that must hold in every state. */
static void ban_breaches(RoutedTask *routed, const Query *formula, bool negated) {
    SignedQueries parts = {0};
    split(formula, negated, &parts);
    VECTOR_EACH (part, parts) {
        const AtomSet *atoms = &part->query->atoms;
        if (part->query->kind == QUERY_NOW && part->negated)
            ban_atoms(routed, atoms);
        else if (atoms->facts && atoms->ids.count == 1 && !atoms->always_true && !part->negated)
            ban_deleters(routed, atoms->ids.items[0]);
    }
    VECTOR_FREE(parts);
}

/* Adds atoms of which one must still come for the part to turn true. False if none are known. */
static bool gather(const RoutedTask *routed, SignedQuery part, Subgoal *subgoal) {
    const Query *query = part.query;
    switch (query->kind) {
    case QUERY_OCCURS:
    case QUERY_AT_STEP:
    case QUERY_AT_END:
    case QUERY_NOW:
        /* Facts without ids may be a comparison of numbers. */
        if (part.negated || query->atoms.always_true ||
            (query->atoms.facts && !query->atoms.ids.count))
            return false;
        plan_append(query->atoms.facts ? &subgoal->facts : &subgoal->operators,
                    steps_of(&query->atoms.ids));
        return true;
    case QUERY_SOMETIME:
    case QUERY_ALWAYS:
        return part.negated == (query->kind == QUERY_ALWAYS) &&
               gather(routed, without_nots(query->children.items[0], part.negated), subgoal);
    case QUERY_AND:
    case QUERY_OR:
        if (is_conjunction(part))
            return false;
        VECTOR_EACH (child, query->children)
            if (!gather(routed, without_nots(*child, part.negated), subgoal))
                return false;
        return true;
    default:
        return false;
    }
}

static void add_subgoal(RoutedTask *routed, SignedQuery part) {
    Subgoal subgoal = {.conjunct = (uint32_t)routed->conjuncts.count - 1};
    if (gather(routed, part, &subgoal)) {
        VECTOR_PUSH(routed->subgoals, subgoal);
    } else {
        VECTOR_FREE(subgoal.facts);
        VECTOR_FREE(subgoal.operators);
    }
}

static void add_conjunct(RoutedTask *routed, SignedQuery part) {
    const Query *query = part.query;
    VECTOR_PUSH(routed->conjuncts,
                (RouteConjunct){.monitor = monitor_new(routed->task, query, part.negated)});
    if (query->kind != QUERY_SOMETIME && query->kind != QUERY_ALWAYS) {
        add_subgoal(routed, part);
    } else if (part.negated == (query->kind == QUERY_SOMETIME)) {
        ban_breaches(routed, query->children.items[0], part.negated);
    } else {
        SignedQueries literals = {0};
        split(query->children.items[0], part.negated, &literals);
        VECTOR_EACH (literal, literals)
            add_subgoal(routed, *literal);
        VECTOR_FREE(literals);
    }
}

/* Takes over the upper end of a range of lengths or costs, and tells whether that says it all. */
static bool take_bound(RoutedTask *routed, SignedQuery part) {
    const Query *query = part.query;
    if (part.negated && query->high != INT64_MAX)
        return false;
    const int64_t most = !part.negated ? query->high : query->low > 0 ? query->low - 1 : -1;
    if (most < 0)
        routed->is_contradictory = true;
    else if (query->kind == QUERY_COST && most < routed->most_cost)
        routed->most_cost = most;
    else if (query->kind == QUERY_LENGTH && most < routed->horizon)
        routed->horizon = (uint32_t)most;
    return part.negated || query->low <= 0;
}

static bool fixes_step(SignedQuery part, size_t step) {
    const Query *query = part.query;
    return !part.negated && query->kind == QUERY_AT_STEP && query->step == step &&
           !query->atoms.facts && query->atoms.ids.count == 1;
}

void read_route(RoutedTask *routed) {
    SignedQueries parts = {0};
    VECTOR_EACH (query, routed->queries)
        split(*query, false, &parts);
    for (size_t i = 0; i < parts.count;)
        if (fixes_step(parts.items[i], routed->prefix.count + 1)) {
            VECTOR_PUSH(routed->prefix, parts.items[i].query->atoms.ids.items[0]);
            VECTOR_REMOVE(parts, i);
            i = 0;
        } else {
            i++;
        }
    VECTOR_EACH (part, parts) {
        const Query *query = part->query;
        bool is_kept = false;
        if (query->kind == QUERY_LENGTH || query->kind == QUERY_COST) {
            is_kept = take_bound(routed, *part);
        } else if (query->kind == QUERY_OCCURS && part->negated) {
            ban_atoms(routed, &query->atoms);
            is_kept = !query->atoms.facts;
        }
        if (!is_kept)
            add_conjunct(routed, *part);
    }
    VECTOR_FREE(parts);
}
