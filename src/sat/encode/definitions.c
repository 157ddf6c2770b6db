#include "sat/encode/definitions.h"

#include <assert.h>
#include <string.h>

void definitions_free(Definitions *definitions) {
    intern_free(&definitions->texts);
    VECTOR_FREE(definitions->lits);
    free(definitions->occurs[false]);
    free(definitions->occurs[true]);
    free(definitions->cost);
    *definitions = (Definitions){0};
}

/* An operator as step `time`, or a fact in state `time`; any time is allowed. */
static Lit atom_at_time(const Encoding *encoding, bool fact, uint32_t id, uint32_t time) {
    if (fact)
        return encoding_facts(encoding, time < encoding->horizon ? time : encoding->horizon)[id];
    return time < 1 || time > encoding->horizon ? LIT_FALSE
                                                : encoding_operators(encoding, time)[id];
}

static Lit atom_occurs(Definitions *definitions, bool fact, uint32_t id) {
    Encoding *encoding = definitions->encoding;
    if (!definitions->occurs[fact]) {
        const size_t count = fact ? encoding->task->fact_count : encoding->task->operator_count;
        definitions->occurs[fact] = ids_new_unset(count);
    }
    Lit *lit = &definitions->occurs[fact][id];
    if (*lit == NO_ID) {
        const size_t mark = cnf_mark(&encoding->cnf);
        for (uint32_t time = 0; time <= encoding->horizon; time++)
            cnf_push(&encoding->cnf, atom_at_time(encoding, fact, id, time));
        *lit = cnf_close_or(&encoding->cnf, mark);
    }
    return *lit;
}

Lit define_atom(Definitions *definitions, const AtomRange *range, AtomIndex atom) {
    const uint32_t id = atom_id(range, atom);
    return range->kind.timed
               ? atom_at_time(definitions->encoding, range->kind.facts, id, atom_step(range, atom))
               : atom_occurs(definitions, range->kind.facts, id);
}

static Lit formula_in_state(Encoding *encoding, const Query *formula, uint32_t state);

static Lit comparison_in_state(Encoding *encoding, const Comparison *comparison, uint32_t state) {
    encoding_enter(encoding, state < encoding->horizon ? state : encoding->horizon);
    const Lit holds = conditions_comparison(&encoding->conditions, comparison);
    encoding_enter(encoding, encoding->horizon);
    return holds;
}

static Lit set_at_time(Encoding *encoding, const AtomSet *atoms, uint32_t time) {
    if (atom_set_condition(atoms))
        return formula_in_state(encoding, atom_set_condition(atoms), time);
    if (atoms->always_true)
        return LIT_TRUE;
    if (atoms->test)
        return comparison_in_state(encoding, &atoms->test->comparison, time);
    const size_t mark = cnf_mark(&encoding->cnf);
    VECTOR_EACH (id, atoms->ids)
        cnf_push(&encoding->cnf, atom_at_time(encoding, atoms->facts, *id, time));
    return cnf_close_or(&encoding->cnf, mark);
}

/* Times past the horizon are all alike. */
static Lit set_in_range(Encoding *encoding, const AtomSet *atoms, int64_t first, int64_t last) {
    const size_t mark = cnf_mark(&encoding->cnf);
    for (int64_t time = first; time == first || (time <= last && time <= encoding->horizon); time++)
        cnf_push(&encoding->cnf, set_at_time(encoding, atoms, (uint32_t)time));
    return cnf_close_or(&encoding->cnf, mark);
}

static Lit set_occurs(Definitions *definitions, const AtomSet *atoms) {
    if (atoms->test)
        return set_in_range(definitions->encoding, atoms, 0, INT64_MAX);
    if (atoms->always_true)
        return LIT_TRUE;
    Cnf *cnf = &definitions->encoding->cnf;
    const size_t mark = cnf_mark(cnf);
    VECTOR_EACH (id, atoms->ids)
        cnf_push(cnf, atom_occurs(definitions, atoms->facts, *id));
    return cnf_close_or(cnf, mark);
}

static Lit set_at_end(Encoding *encoding, const AtomSet *atoms) {
    if (atoms->facts || atoms->always_true)
        return set_at_time(encoding, atoms, encoding->horizon);
    Cnf *cnf = &encoding->cnf;
    const size_t mark = cnf_mark(cnf);
    for (uint32_t step = 1; step <= encoding->horizon; step++)
        cnf_push(cnf, cnf_and(cnf, set_at_time(encoding, atoms, step),
                              lit_not(encoding_taken(encoding, step + 1))));
    return cnf_close_or(cnf, mark);
}

/* The second set holds at some time, and never unless the first has held earlier. */
static Lit set_before(Encoding *encoding, const AtomSet *first, const AtomSet *second) {
    Cnf *cnf = &encoding->cnf;
    Lit first_held = LIT_FALSE, second_held = LIT_FALSE;
    const size_t mark = cnf_mark(cnf);
    for (uint32_t time = 0; time <= encoding->horizon; time++) {
        second_held = cnf_or(cnf, second_held, set_at_time(encoding, second, time));
        cnf_push(cnf, cnf_or(cnf, first_held, lit_not(second_held)));
        first_held = cnf_or(cnf, first_held, set_at_time(encoding, first, time));
    }
    cnf_push(cnf, second_held);
    return cnf_close_and(cnf, mark);
}

/* Closes a gathering of the children of a NOT, an AND or an OR. */
static Lit close_connective(Cnf *cnf, QueryKind kind, size_t mark) {
    if (kind == QUERY_AND)
        return cnf_close_and(cnf, mark);
    const Lit any = cnf_close_or(cnf, mark);
    return kind == QUERY_NOT ? lit_not(any) : any;
}

static Lit formula_in_state(Encoding *encoding, const Query *formula, uint32_t state) {
    if (formula->kind == QUERY_NOW)
        return set_at_time(encoding, &formula->atoms, formula->atoms.facts ? state : state + 1);
    const size_t mark = cnf_mark(&encoding->cnf);
    VECTOR_EACH (child, formula->children)
        cnf_push(&encoding->cnf, formula_in_state(encoding, *child, state));
    return close_connective(&encoding->cnf, formula->kind, mark);
}

/* States past the plan's end repeat its last, so they need not be told apart. */
static Lit over_states(Encoding *encoding, const Query *formula, QueryKind connective) {
    const size_t mark = cnf_mark(&encoding->cnf);
    for (uint32_t state = 0; state <= encoding->horizon; state++)
        cnf_push(&encoding->cnf, formula_in_state(encoding, formula, state));
    return close_connective(&encoding->cnf, connective, mark);
}

static Lit length_within(Encoding *encoding, int64_t low, int64_t high) {
    const Lit too_long = high == INT64_MAX ? LIT_FALSE : encoding_taken(encoding, high + 1);
    return cnf_and(&encoding->cnf, encoding_taken(encoding, low), lit_not(too_long));
}

/* What every step costs, or 0 if they differ. */
static Cost uniform_cost(const Encoding *encoding) {
    const Task *task = encoding->task;
    for (OperatorId op = 1; op < task->operator_count; op++)
        if (task->operators[op].cost != task->operators[0].cost)
            return 0;
    return task->operator_count && !encoding->surcharges.count ? task->operators[0].cost : 0;
}

/* As a step has at most one operator, each bit of its cost is a disjunction. */
static Number step_cost(Encoding *encoding, uint32_t step) {
    const Task *task = encoding->task;
    const Lit *operators = encoding_operators(encoding, step);
    Number cost = {0};
    for (OperatorId op = 0; op < task->operator_count; op++)
        if (operators[op] != LIT_FALSE && (uint64_t)task->operators[op].cost > cost.most)
            cost.most = (uint64_t)task->operators[op].cost;
    for (unsigned bit = 0; cost.most >> bit; bit++) {
        const size_t mark = cnf_mark(&encoding->cnf);
        for (OperatorId op = 0; op < task->operator_count; op++)
            if ((task->operators[op].cost >> bit) & 1)
                cnf_push(&encoding->cnf, operators[op]);
        cost.bits[bit] = cnf_close_or(&encoding->cnf, mark);
    }
    return cost;
}

/* The sum of a range of terms, which are the steps and then the surcharges. Unless `counted` is
 * NULL, a step costs 1 if it is one of those, and otherwise 0. Halving the range keeps most adders
 * narrow. */
static Number cost_of_terms(Encoding *encoding, const AtomSet *counted, size_t first,
                            size_t count) {
    if (count > 1) {
        const Number left = cost_of_terms(encoding, counted, first, count / 2);
        const Number right = cost_of_terms(encoding, counted, first + count / 2, count - count / 2);
        return number_sum(&encoding->cnf, &left, &right);
    }
    if (!count)
        return (Number){0};
    if (counted)
        return number_if(set_at_time(encoding, counted, (uint32_t)first + 1), 1);
    if (first < encoding->horizon)
        return step_cost(encoding, (uint32_t)first + 1);
    const Surcharge *surcharge = &encoding->surcharges.items[first - encoding->horizon];
    return number_if(surcharge->fires, (uint64_t)surcharge->cost);
}

static Lit number_within(Cnf *cnf, const Number *number, int64_t low, int64_t high) {
    const Number least = number_if(LIT_TRUE, (uint64_t)low);
    const Number most = number_if(LIT_TRUE, (uint64_t)high);
    const Lit too_small = number_less(cnf, number, &least);
    return lit_not(cnf_or(cnf, too_small, number_less(cnf, &most, number)));
}

static Lit uses_within(Encoding *encoding, const Query *bound) {
    if (bound->high < bound->low)
        return LIT_FALSE;
    const Number uses = cost_of_terms(encoding, &bound->atoms, 0, encoding->horizon);
    return number_within(&encoding->cnf, &uses, bound->low, bound->high);
}

static Lit cost_within(Definitions *definitions, int64_t low, int64_t high) {
    Encoding *encoding = definitions->encoding;
    low = low < 0 ? 0 : low;
    if (high < low)
        return LIT_FALSE;
    const Cost each = uniform_cost(encoding);
    if (each)
        return length_within(encoding, low / each + (low % each != 0), high / each);
    if (!definitions->cost) {
        definitions->cost = NEW(Number);
        *definitions->cost =
            cost_of_terms(encoding, NULL, 0, encoding->horizon + encoding->surcharges.count);
    }
    return number_within(&encoding->cnf, definitions->cost, low, high);
}

/* Repeats of the last state change none of these. */
static Lit trajectory_kept(Encoding *encoding, const Query *query) {
    Cnf *cnf = &encoding->cnf;
    Lit seen = LIT_FALSE, over = LIT_FALSE, waiting = LIT_FALSE, broken = LIT_FALSE;
    const size_t count = query->children.count;
    for (size_t i = 0; i < (encoding->horizon + 1) * count; i += 2) {
        const uint32_t state = (uint32_t)(i / count);
        const Lit first = formula_in_state(encoding, query->children.items[i % count], state);
        if (query->trajectory == TRAJECTORY_AT_MOST_ONCE) {
            broken = cnf_or(cnf, broken, cnf_and(cnf, over, first));
            over = cnf_or(cnf, over, cnf_and(cnf, seen, lit_not(first)));
            seen = cnf_or(cnf, seen, first);
            continue;
        }
        const Lit second = formula_in_state(encoding, query->children.items[i % count + 1], state);
        if (query->trajectory == TRAJECTORY_SOMETIME_BEFORE) {
            broken = cnf_or(cnf, broken, cnf_and(cnf, first, lit_not(seen)));
            seen = cnf_or(cnf, seen, second);
        } else if (query->trajectory == TRAJECTORY_FIRST_AFTER) {
            broken = cnf_or(cnf, broken, cnf_and(cnf, first, lit_not(seen)));
            over = cnf_or(cnf, over, first);
            seen = cnf_or(cnf, over, second);
        } else {
            waiting = cnf_and(cnf, cnf_or(cnf, waiting, first), lit_not(second));
        }
    }
    return lit_not(cnf_or(cnf, broken, waiting));
}

static Lit define_simple(Definitions *definitions, const Query *query) {
    Encoding *encoding = definitions->encoding;
    Query *const *children = query->children.items;
    switch (query->kind) {
    case QUERY_OCCURS:
        return set_occurs(definitions, &query->atoms);
    case QUERY_AT_STEP:
        return set_at_time(encoding, &query->atoms, query->step);
    case QUERY_IN_RANGE:
        return set_in_range(encoding, &query->atoms, query->low, query->high);
    case QUERY_USES:
        return uses_within(encoding, query);
    case QUERY_AT_END:
        return set_at_end(encoding, &query->atoms);
    case QUERY_BEFORE:
        return set_before(encoding, &children[0]->atoms, &children[1]->atoms);
    case QUERY_SOMETIME:
        return over_states(encoding, children[0], QUERY_OR);
    case QUERY_ALWAYS:
        return over_states(encoding, children[0], QUERY_AND);
    case QUERY_TRAJECTORY:
        return trajectory_kept(encoding, query);
    case QUERY_LENGTH:
        return length_within(encoding, query->low, query->high);
    case QUERY_COST:
        return cost_within(definitions, query->low, query->high);
    default:
        assert(query->kind == QUERY_GOAL_PART);
        return conditions_literal(&encoding->conditions,
                                  &encoding->task->goal_parts[query->goal_part].condition);
    }
}

static bool define_connective(Definitions *definitions, const Query *query, Budget *budget,
                              Lit *lit, Error *error) {
    Cnf *cnf = &definitions->encoding->cnf;
    const size_t mark = cnf_mark(cnf);
    VECTOR_EACH (child, query->children) {
        if (!define_query(definitions, *child, budget, lit, error)) {
            cnf_discard(cnf, mark);
            return false;
        }
        cnf_push(cnf, *lit);
    }
    *lit = close_connective(cnf, query->kind, mark);
    return true;
}

bool define_query(Definitions *definitions, const Query *query, Budget *budget, Lit *lit,
                  Error *error) {
    const uint32_t known = intern_find_string(&definitions->texts, query->text);
    if (known != NO_ID) {
        *lit = definitions->lits.items[known];
        return true;
    }
    if (!budget_poll(budget, error))
        return false;
    if (query->kind != QUERY_NOT && query->kind != QUERY_AND && query->kind != QUERY_OR)
        *lit = define_simple(definitions, query);
    else if (!define_connective(definitions, query, budget, lit, error))
        return false;
    /* A connective with one child may be spelt as that child. */
    if (intern_string(&definitions->texts, query->text) == definitions->lits.count)
        VECTOR_PUSH(definitions->lits, *lit);
    return true;
}
