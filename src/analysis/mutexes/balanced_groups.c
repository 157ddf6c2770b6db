/* Mutex groups for tasks that are too large for h^2, in time linear in the task.
 *
 * A group has one literal that is true at the start, its seed. Each operator that produces a member
 * produces no other, and consumes one: it needs it and makes it false. So at most one is ever true
 * (the balance test of Helmert, AIJ 2009, on ground operators). A candidate grows along the
 * operators that consume its members, and then loses the members that fail the test. */
#include "analysis/mutexes/invariants.h"

#include "base/containers/digraph.h"

/* How often an operator is followed, and a fact tried, over all seeds. It bounds the work. */
enum { MOST_TRIES = 2 * MOST_GROUPS_OF_A_FACT };

/* A fact, or fact_count more for its negation. Only a seed is ever a negation. */
typedef uint32_t Literal;

typedef struct {
    uint32_t produced, consumed; /* members of the candidate */
    uint32_t tries;
} Balance;

typedef struct {
    const Task *task;
    Invariants *invariants;
    Digraph products;             /* of operators */
    Digraph producers, consumers; /* of literals */
    Balance *balances;            /* by operator */
    uint8_t *tries;               /* by fact */
    Literal *last_seed;           /* by fact: for which it was last tried, or NO_ID */
    Word *members;
    IdVector joined; /* the members, and those that have left again */
} Balancer;

static IdList targets_of(const Digraph *graph, uint32_t node) {
    return (IdList){graph->targets + graph->starts[node],
                    (uint32_t)(graph->starts[node + 1] - graph->starts[node])};
}

/* What the operator may make true that it does not need. `added` gets all that it may add. */
static void list_products(const Task *task, const Operator *op, IdVector *added,
                          IdVector *products) {
    added->count = products->count = 0;
    for (uint32_t i = 0; i <= op->effect_count; i++) {
        const Effect effect =
            i ? op->effects[i - 1] : (Effect){.adds = op->adds, .deletes = op->deletes};
        VECTOR_EACH (fact, effect.adds) {
            VECTOR_PUSH(*added, *fact);
            if (!id_list_has(op->precondition.positive, *fact))
                VECTOR_PUSH(*products, *fact);
        }
        VECTOR_EACH (fact, effect.deletes)
            if (!id_list_has(op->precondition.negative, *fact))
                VECTOR_PUSH(*products, task->fact_count + *fact);
    }
    ids_sort_unique(added);
    ids_sort_unique(products);
}

static void index_operators(Balancer *balancer) {
    const Task *task = balancer->task;
    ArcVector products = {0}, producers = {0}, consumers = {0};
    IdVector added = {0}, literals = {0};
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        list_products(task, op, &added, &literals);
        ticks_add(100 + 80 * literals.count);
        VECTOR_EACH (literal, literals) {
            VECTOR_PUSH(products, (Arc){id, *literal});
            VECTOR_PUSH(producers, (Arc){*literal, id});
        }
        VECTOR_EACH (fact, op->precondition.positive)
            if (id_list_has(op->deletes, *fact) &&
                ids_find(added.items, added.count, *fact) == SIZE_MAX)
                VECTOR_PUSH(consumers, (Arc){*fact, id});
        VECTOR_EACH (fact, op->precondition.negative)
            if (id_list_has(op->adds, *fact))
                VECTOR_PUSH(consumers, (Arc){task->fact_count + *fact, id});
    }
    VECTOR_FREE(added);
    VECTOR_FREE(literals);
    balancer->products = digraph_take(task->operator_count, &products);
    balancer->producers = digraph_take(2 * task->fact_count, &producers);
    balancer->consumers = digraph_take(2 * task->fact_count, &consumers);
}

static void join(Balancer *balancer, Literal literal) {
    bitset_add(balancer->members, literal);
    VECTOR_PUSH(balancer->joined, literal);
    const IdList producers = targets_of(&balancer->producers, literal);
    const IdList consumers = targets_of(&balancer->consumers, literal);
    ticks_add(20 * (1 + (size_t)producers.count + consumers.count));
    VECTOR_EACH (id, producers)
        balancer->balances[*id].produced++;
    VECTOR_EACH (id, consumers)
        balancer->balances[*id].consumed++;
}

/* Adds to `unpaid` the operators that then consume no member. */
static void leave(Balancer *balancer, Literal literal, IdVector *unpaid) {
    if (!bitset_has(balancer->members, literal))
        return;
    bitset_remove(balancer->members, literal);
    const IdList producers = targets_of(&balancer->producers, literal);
    const IdList consumers = targets_of(&balancer->consumers, literal);
    VECTOR_EACH (id, producers)
        balancer->balances[*id].produced--;
    VECTOR_EACH (id, consumers)
        if (--balancer->balances[*id].consumed == 0)
            VECTOR_PUSH(*unpaid, *id);
}

/* The product to try next, or NO_ID. Best is one that this seed has not had yet, then one that
 * leads on, then one with few producers, which leaves the most room for others. */
static Literal choose_product(const Balancer *balancer, OperatorId id, Literal seed) {
    Literal best = NO_ID;
    uint64_t best_rank = UINT64_MAX;
    const IdList products = targets_of(&balancer->products, id);
    VECTOR_EACH (fact, products) {
        if (*fact >= balancer->task->fact_count || balancer->tries[*fact] == MOST_TRIES ||
            bitset_has(balancer->task->initial_state, *fact))
            continue;
        const bool is_old = balancer->last_seed[*fact] == seed;
        const bool is_end = !targets_of(&balancer->consumers, *fact).count;
        const uint64_t rank =
            (uint64_t)(2 * is_old + is_end) << 32 | targets_of(&balancer->producers, *fact).count;
        if (rank < best_rank && !(is_old && is_end)) {
            best = *fact;
            best_rank = rank;
        }
    }
    return best;
}

static bool comes_with_a_member(const Balancer *balancer, FactId fact) {
    const IdList producers = targets_of(&balancer->producers, fact);
    VECTOR_EACH (id, producers)
        if (balancer->balances[*id].produced)
            return true;
    return false;
}

/* No operator comes to produce two members. Returns whether a fact was new for this seed. */
static bool grow(Balancer *balancer, Literal seed) {
    bool found_new = false;
    join(balancer, seed);
    for (size_t next = 0; next < balancer->joined.count; next++) {
        const IdList consumers = targets_of(&balancer->consumers, balancer->joined.items[next]);
        VECTOR_EACH (id, consumers) {
            Balance *balance = &balancer->balances[*id];
            if (balance->produced || balance->tries++ >= MOST_TRIES)
                continue;
            const Literal fact = choose_product(balancer, *id, seed);
            if (fact == NO_ID)
                continue;
            found_new |= balancer->last_seed[fact] != seed;
            balancer->last_seed[fact] = seed;
            balancer->tries[fact]++;
            if (!comes_with_a_member(balancer, fact))
                join(balancer, fact);
        }
    }
    return found_new;
}

/* Afterwards each operator that produces a member consumes one. */
static void shrink(Balancer *balancer, IdVector *unpaid) {
    unpaid->count = 0;
    VECTOR_EACH (literal, balancer->joined) {
        const IdList producers = targets_of(&balancer->producers, *literal);
        VECTOR_EACH (id, producers)
            if (!balancer->balances[*id].consumed)
                VECTOR_PUSH(*unpaid, *id);
    }
    while (unpaid->count) {
        const OperatorId id = VECTOR_POP(*unpaid);
        const IdList products = targets_of(&balancer->products, id);
        for (uint32_t i = 0; i < products.count && balancer->balances[id].produced; i++)
            leave(balancer, products.items[i], unpaid);
    }
}

/* Keeps the candidate's facts as a group if one of them is in none yet, and empties it. */
static void keep_group(Balancer *balancer, IdVector *scratch) {
    Invariants *invariants = balancer->invariants;
    MutexGroup group = {0};
    bool covers_more = false;
    VECTOR_EACH (literal, balancer->joined) {
        if (*literal < balancer->task->fact_count && bitset_has(balancer->members, *literal) &&
            invariants->groups_of[*literal].count < MOST_GROUPS_OF_A_FACT) {
            VECTOR_PUSH(group.facts, *literal);
            covers_more |= !invariants->groups_of[*literal].count;
        }
        leave(balancer, *literal, scratch);
    }
    balancer->joined.count = 0;
    if (covers_more && group.facts.count > 1) {
        ids_sort_unique(&group.facts);
        VECTOR_EACH (fact, group.facts) {
            Memberships *groups = &invariants->groups_of[*fact];
            groups->items[groups->count++] = (uint32_t)invariants->groups.count;
        }
        VECTOR_PUSH(invariants->groups, group);
    } else {
        VECTOR_FREE(group.facts);
    }
}

void balanced_groups_find(const Task *task, Invariants *invariants) {
    Balancer balancer = {.task = task,
                         .invariants = invariants,
                         .balances = NEW_ARRAY(Balance, task->operator_count),
                         .tries = NEW_ARRAY(uint8_t, task->fact_count),
                         .last_seed = ids_new_unset(task->fact_count),
                         .members = bitset_new(2 * (size_t)task->fact_count)};
    invariants->groups_of = NEW_ARRAY(Memberships, task->fact_count);
    index_operators(&balancer);
    IdVector unpaid = {0};
    for (FactId fact = 0; fact < task->basic_fact_count; fact++) {
        const Literal seed = bitset_has(task->initial_state, fact) ? fact : task->fact_count + fact;
        bool again = targets_of(&balancer.consumers, seed).count > 0;
        for (int round = 0; again && round < MOST_GROUPS_OF_A_FACT; round++) {
            again = grow(&balancer, seed);
            shrink(&balancer, &unpaid);
            keep_group(&balancer, &unpaid);
        }
    }
    VECTOR_FREE(unpaid);
    digraph_free(&balancer.products);
    digraph_free(&balancer.producers);
    digraph_free(&balancer.consumers);
    free(balancer.balances);
    free(balancer.tries);
    free(balancer.last_seed);
    free(balancer.members);
    VECTOR_FREE(balancer.joined);
}
