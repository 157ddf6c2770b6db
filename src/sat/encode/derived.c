#include "sat/encode/derived.h"

#include "sat/encode/number.h"

enum { MOST_ROUNDS = 12 };

/* Finds which rules of a stratum each of them reads. */
typedef struct {
    const Conditions *conditions;
    uint32_t *positions; /* for each derived fact, its rule's place in its stratum */
    FactId *visitors;    /* for each formula, 1 + the head of the last rule that came by */
} ReadFinder;

static void note_fact(const ReadFinder *finder, FactId head, FactId fact, IdVector *reads) {
    const uint32_t *levels = finder->conditions->fact_levels;
    if (fact != head && levels[fact] == levels[head])
        VECTOR_PUSH(*reads, finder->positions[fact]);
}

static void note_formula(const ReadFinder *finder, FactId head, FormulaId id, IdVector *reads) {
    const Conditions *conditions = finder->conditions;
    if (conditions->levels[id] != conditions->fact_levels[head] || finder->visitors[id] == head + 1)
        return;
    finder->visitors[id] = head + 1;
    const Formula *formula = &conditions->task->formulas[id];
    if (formula->kind == FORMULA_FACT)
        note_fact(finder, head, formula->fact, reads);
    VECTOR_EACH (child, formula->children)
        note_formula(finder, head, *child, reads);
}

static void find_reads(const ReadFinder *finder, Stratum *stratum) {
    stratum->reads = NEW_ARRAY(IdVector, stratum->count);
    for (uint32_t i = 0; i < stratum->count; i++)
        finder->positions[stratum->rules[i].head] = i;
    for (uint32_t i = 0; i < stratum->count; i++) {
        const Rule *rule = &stratum->rules[i];
        VECTOR_EACH (fact, rule->body.positive)
            note_fact(finder, rule->head, *fact, &stratum->reads[i]);
        note_formula(finder, rule->head, rule->body.rest, &stratum->reads[i]);
        ids_sort_unique(&stratum->reads[i]);
    }
}

/* Orders the rules depth first, so that most are fired after those they read. A round that derives
 * none of the others, which are read too early, is the last that is needed. */
static void order_rules(Stratum *stratum) {
    enum { UNSEEN, ENTERED, READ_EARLY, ORDERED };
    uint8_t *marks = NEW_ARRAY(uint8_t, stratum->count);
    uint32_t *next_reads = NEW_ARRAY(uint32_t, stratum->count);
    IdVector path = {0};
    for (uint32_t root = 0; root < stratum->count; root++) {
        if (marks[root] != UNSEEN)
            continue;
        marks[root] = ENTERED;
        VECTOR_PUSH(path, root);
        while (path.count) {
            const uint32_t rule = VECTOR_LAST(path);
            if (next_reads[rule] == stratum->reads[rule].count) {
                stratum->rounds += marks[rule] == READ_EARLY;
                marks[rule] = ORDERED;
                VECTOR_PUSH(stratum->order, VECTOR_POP(path));
                continue;
            }
            const uint32_t read = stratum->reads[rule].items[next_reads[rule]++];
            if (marks[read] == UNSEEN)
                VECTOR_PUSH(path, read);
            if (marks[read] < READ_EARLY)
                marks[read] = marks[read] == UNSEEN ? ENTERED : READ_EARLY;
        }
    }
    VECTOR_FREE(path);
    free(next_reads);
    free(marks);
}

Strata strata_new(const Conditions *conditions) {
    const Task *task = conditions->task;
    const ReadFinder finder = {conditions, NEW_ARRAY(uint32_t, task->fact_count),
                               NEW_ARRAY(FactId, task->formula_count)};
    Strata strata = {0};
    for (uint32_t first = 0, end = 0; first < task->rule_count; first = end) {
        while (end < task->rule_count && task->rules[end].stratum == task->rules[first].stratum)
            end++;
        Stratum stratum = {.rules = task->rules + first, .count = end - first, .rounds = 1};
        find_reads(&finder, &stratum);
        order_rules(&stratum);
        if (stratum.rounds > MOST_ROUNDS)
            stratum.rounds = 0;
        VECTOR_PUSH(strata, stratum);
    }
    free(finder.positions);
    free(finder.visitors);
    return strata;
}

void strata_free(Strata *strata) {
    VECTOR_EACH (stratum, *strata) {
        id_vectors_free(stratum->reads, stratum->count);
        VECTOR_FREE(stratum->order);
    }
    VECTOR_FREE(*strata);
}

/* The rule's body, over whatever the facts of its stratum stand for just now. */
static Lit fire(Conditions *conditions, const Rule *rule) {
    conditions->shifting_stamp = ++conditions->clock;
    return conditions_literal(conditions, &rule->body);
}

static void derive_by_rounds(const Stratum *stratum, Conditions *conditions) {
    for (uint32_t round = 0; round < stratum->rounds; round++)
        VECTOR_EACH (position, stratum->order) {
            const Rule *rule = &stratum->rules[*position];
            conditions->facts[rule->head] = fire(conditions, rule);
        }
}

typedef struct {
    Lit holds;
    Number rank, next_rank; /* the rank is zero unless it holds */
} RankedFact;

/* The body of a rule over just the facts that are derived at least one, or two, rounds earlier. */
static Lit fire_earlier(const Stratum *stratum, Conditions *conditions, const RankedFact *ranked,
                        uint32_t position, bool by_two) {
    Cnf *cnf = conditions->cnf;
    VECTOR_EACH (read, stratum->reads[position]) {
        const RankedFact *other = &ranked[*read];
        const Lit earlier =
            number_less(cnf, by_two ? &other->next_rank : &other->rank, &ranked[position].rank);
        conditions->facts[stratum->rules[*read].head] = cnf_and(cnf, other->holds, earlier);
    }
    conditions->facts[stratum->rules[position].head] = LIT_FALSE;
    return fire(conditions, &stratum->rules[position]);
}

static RankedFact ranked_fact_new(Cnf *cnf, uint32_t rule_count) {
    RankedFact fact = {.holds = cnf_variable(cnf)};
    for (unsigned bit = 0; fact.rank.most < rule_count - 1; bit++) {
        fact.rank.bits[bit] = cnf_variable(cnf);
        fact.rank.most = 2 * fact.rank.most + 1;
        CLAUSE(cnf, fact.holds, lit_not(fact.rank.bits[bit]));
    }
    const Number one = number_if(LIT_TRUE, 1);
    fact.next_rank = number_sum(cnf, &fact.rank, &one);
    return fact;
}

static void derive_by_ranks(const Stratum *stratum, Conditions *conditions) {
    Cnf *cnf = conditions->cnf;
    RankedFact *ranked = NEW_ARRAY(RankedFact, stratum->count);
    for (uint32_t i = 0; i < stratum->count; i++)
        ranked[i] = ranked_fact_new(cnf, stratum->count);
    const Number zero = {0};
    for (uint32_t i = 0; i < stratum->count; i++) {
        /* A fact that holds is derived in its round, and not in the one before. */
        const Lit in_time = fire_earlier(stratum, conditions, ranked, i, false);
        const Lit sooner = fire_earlier(stratum, conditions, ranked, i, true);
        const Lit has_round_before = number_less(cnf, &zero, &ranked[i].rank);
        CLAUSE(cnf, lit_not(ranked[i].holds), in_time);
        CLAUSE(cnf, lit_not(has_round_before), lit_not(sooner));
    }
    for (uint32_t i = 0; i < stratum->count; i++)
        conditions->facts[stratum->rules[i].head] = ranked[i].holds;
    for (uint32_t i = 0; i < stratum->count; i++) {
        const Lit body = fire(conditions, &stratum->rules[i]);
        CLAUSE(cnf, lit_not(body), ranked[i].holds);
        CLAUSE(cnf, body, lit_not(ranked[i].holds));
    }
    free(ranked);
}

void strata_derive(const Strata *strata, Conditions *conditions) {
    VECTOR_EACH (stratum, *strata) {
        conditions->shifting_level = conditions->fact_levels[stratum->rules->head];
        if (stratum->rounds)
            derive_by_rounds(stratum, conditions);
        else
            derive_by_ranks(stratum, conditions);
    }
    conditions->shifting_level = NO_ID;
}
