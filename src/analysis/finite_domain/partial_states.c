#include "analysis/finite_domain/partial_states.h"

#include "base/ticks.h"

static const Truth UNKNOWN = {~(Word)0, ~(Word)0}, CERTAIN = {~(Word)0, 0};

static bool is_literal(const Formula *formula) {
    return formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT;
}

static void know_fluents(PartialStates *states, const IdVector *variables) {
    const Task *task = states->layout->task;
    Word *known = bitset_new(task->fluent_count);
    *states->values = (PartialValues){.task = task, .known = known};
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++) {
        const uint32_t index = states->layout->variable_of_fluent[fluent];
        if (index != NO_ID &&
            (!variables || ids_find(variables->items, variables->count, index) != SIZE_MAX))
            bitset_add(known, fluent);
    }
    if (!bitset_count(known, bitset_words(task->fluent_count)))
        return;
    states->numbers = NEW_ARRAY(Rational, (size_t)WORD_BITS * task->fluent_count);
    IdVector read = {0};
    for (FormulaId id = 0; id < task->formula_count; id++) {
        if (!task->formulas[id].comparison)
            continue;
        formula_list_fluents(task, id, &read);
        while (read.count && bitset_has(known, VECTOR_LAST(read)))
            read.count--;
        if (!read.count)
            bitset_add(states->known_formulas, id);
        read.count = 0;
    }
    VECTOR_FREE(read);
}

PartialStates partial_states_new(const StateLayout *layout, const IdVector *variables) {
    const Task *task = layout->task;
    PartialStates states = {layout, NEW_ARRAY(Truth, task->fact_count),
                            bitset_new(task->fact_count), bitset_new(task->formula_count),
                            .values = NEW(PartialValues)};
    know_fluents(&states, variables);
    ticks_add(3 * (size_t)task->fact_count + 6 * (size_t)task->formula_count);
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const Value value = layout->value_of[fact];
        const Word constant = bitset_has(layout->constant_facts, fact) ? ~(Word)0 : 0;
        states.facts[fact] = value == NO_ID ? (Truth){constant, ~constant} : UNKNOWN;
        if (value == NO_ID || !variables ||
            ids_find(variables->items, variables->count, layout->variable_of.items[value]) !=
                SIZE_MAX)
            bitset_add(states.known_facts, fact);
    }
    for (FormulaId id = 0; id < task->formula_count; id++) {
        const Formula *formula = &task->formulas[id];
        bool is_known = id <= FORMULA_FALSE ||
                        (is_literal(formula) && bitset_has(states.known_facts, formula->fact));
        VECTOR_EACH (child, formula->children)
            is_known = is_known || bitset_has(states.known_formulas, *child);
        if (is_known)
            bitset_add(states.known_formulas, id);
    }
    return states;
}

void partial_states_free(PartialStates *states) {
    free(states->facts);
    free(states->known_facts);
    free(states->known_formulas);
    free(states->numbers);
    if (states->values) {
        free(states->values->known);
        VECTOR_FREE(states->values->stack);
    }
    free(states->values);
}

void partial_states_set_number(PartialStates *states, Value value, Word holds) {
    const StateLayout *layout = states->layout;
    const FdVariable *variable = layout_variable(layout, value);
    states->numbered |= holds;
    BITSET_EACH (state, &holds, 1)
        states->numbers[state * layout->task->fluent_count + variable->fluent] =
            layout->domains[variable->fluent].items[value - variable->first];
}

static PartialValues *values_in(const PartialStates *states, size_t state) {
    states->values->values = states->numbers + state * states->layout->task->fluent_count;
    return states->values;
}

void partial_states_update(const PartialStates *states, size_t state, const Update *update,
                           IdVector *outcomes) {
    const RationalVector *domain = &states->layout->domains[update->fluent];
    PartialValues *values = values_in(states, state);
    outcomes->count = 0;
    if (!partial_values_push(values, update->value)) {
        values->stack.count = 0;
        VECTOR_APPEND(values->stack, *domain);
    }
    ticks_add(15 * values->stack.count);
    while (values->stack.count) {
        const uint32_t index = fluent_domain_find(domain, VECTOR_POP(values->stack));
        if (index != NO_ID)
            VECTOR_PUSH(*outcomes, index);
    }
    ids_sort_unique(outcomes);
}

static Truth comparison_truth(const PartialStates *states, FormulaId id) {
    Truth truth = {~states->numbered, ~states->numbered};
    BITSET_EACH (state, &states->numbered, 1) {
        truth.may_hold |= (Word)partial_values_allow(values_in(states, state), id, true) << state;
        truth.may_fail |= (Word)partial_values_allow(values_in(states, state), id, false) << state;
    }
    return truth;
}

static Truth negated_if(bool negated, Truth truth) {
    return negated ? (Truth){truth.may_fail, truth.may_hold} : truth;
}

static Truth both(Truth a, Truth b) {
    return (Truth){a.may_hold & b.may_hold, a.may_fail | b.may_fail};
}

static Truth formula_truth(const PartialStates *states, FormulaId id) {
    const Formula *formula = &states->layout->task->formulas[id];
    ticks_add(5);
    if (!bitset_has(states->known_formulas, id))
        return UNKNOWN;
    if (formula->comparison)
        return comparison_truth(states, id);
    if (is_literal(formula))
        return negated_if(formula->kind == FORMULA_NOT_FACT, states->facts[formula->fact]);
    const bool is_or = formula->kind == FORMULA_OR;
    Truth all = CERTAIN;
    for (uint32_t i = 0; i < formula->children.count && all.may_hold; i++)
        all = both(all, negated_if(is_or, formula_truth(states, formula->children.items[i])));
    return negated_if(is_or, all);
}

Truth partial_states_test(const PartialStates *states, const Condition *condition) {
    Truth all = CERTAIN;
    ticks_add(5 + condition->positive.count + condition->negative.count);
    VECTOR_EACH (fact, condition->positive)
        all = both(all, states->facts[*fact]);
    VECTOR_EACH (fact, condition->negative)
        all = both(all, negated_if(true, states->facts[*fact]));
    return condition->rest == FORMULA_TRUE || !all.may_hold
               ? all
               : both(all, formula_truth(states, condition->rest));
}

/* Where a fact may hold and where it must are each a least fixed point. */
void partial_states_derive(PartialStates *states) {
    const Task *task = states->layout->task;
    for (FactId fact = task->basic_fact_count; fact < task->fact_count; fact++)
        states->facts[fact] = negated_if(true, CERTAIN);
    for (uint32_t first = 0, end = 0; first < task->rule_count;) {
        bool grew = false;
        for (end = first;
             end < task->rule_count && task->rules[end].stratum == task->rules[first].stratum;
             end++) {
            Truth *head = &states->facts[task->rules[end].head];
            const Truth body = partial_states_test(states, &task->rules[end].body);
            grew |= body.may_hold != head->may_hold || body.may_fail != head->may_fail;
            *head = body;
        }
        if (!grew || !task->rules[first].recursive)
            first = end;
    }
}

static bool has_derived(const Task *task, IdList facts) {
    return facts.count && VECTOR_LAST(facts) >= task->basic_fact_count;
}

bool partial_states_may_refute(const PartialStates *states, const Condition *condition) {
    const Task *task = states->layout->task;
    return has_derived(task, condition->positive) || has_derived(task, condition->negative) ||
           (condition->rest != FORMULA_TRUE && bitset_has(states->known_formulas, condition->rest));
}

void partial_states_describe(const PartialStates *states, const Condition *condition,
                             IdVector *key) {
    bool is_open = !bitset_has(states->known_formulas, condition->rest);
    VECTOR_PUSH(*key, is_open ? FORMULA_TRUE : condition->rest);
    for (int holds = 0; holds <= 1; holds++) {
        VECTOR_EACH (fact, holds ? condition->positive : condition->negative)
            if (bitset_has(states->known_facts, *fact))
                VECTOR_PUSH(*key, *fact);
            else
                is_open = true;
        VECTOR_PUSH(*key, NO_ID);
    }
    VECTOR_PUSH(*key, is_open);
}

/* ---- Blame ---- */

typedef struct {
    const StateLayout *layout;
    const PartialStates *states;
    Word *is_blamed; /* the derived facts met so far */
    IdVector *variables;
    bool grew;
} BlameWalk;

static bool is_wrong(Truth truth, bool wanted) {
    return !((wanted ? truth.may_hold : truth.may_fail) & 1);
}

static void blame_fact(BlameWalk *blame, FactId fact, bool wanted) {
    const StateLayout *layout = blame->layout;
    ticks_add(5);
    if (blame->states && !is_wrong(blame->states->facts[fact], wanted))
        return;
    if (layout->value_of[fact] != NO_ID)
        VECTOR_PUSH(*blame->variables, layout->variable_of.items[layout->value_of[fact]]);
    else if (fact >= layout->task->basic_fact_count && !bitset_has(blame->is_blamed, fact)) {
        bitset_add(blame->is_blamed, fact);
        blame->grew = true;
    }
}

void quantity_blame(const StateLayout *layout, const Quantity *quantity, IdVector *variables) {
    IdVector read = {0};
    quantity_list_fluents(layout->task, quantity, &read);
    VECTOR_EACH (fluent, read)
        if (layout->variable_of_fluent[*fluent] != NO_ID)
            VECTOR_PUSH(*variables, layout->variable_of_fluent[*fluent]);
    VECTOR_FREE(read);
}

static void blame_formula(BlameWalk *blame, FormulaId id, bool wanted) {
    const Formula *formula = &blame->layout->task->formulas[id];
    if (is_literal(formula)) {
        blame_fact(blame, formula->fact, wanted == (formula->kind == FORMULA_FACT));
        return;
    }
    if (blame->states && !is_wrong(formula_truth(blame->states, id), wanted))
        return;
    if (formula->comparison) {
        quantity_blame(blame->layout, formula->comparison->left, blame->variables);
        quantity_blame(blame->layout, formula->comparison->right, blame->variables);
    }
    VECTOR_EACH (child, formula->children)
        blame_formula(blame, *child, wanted);
}

static void blame_parts(BlameWalk *blame, const Condition *condition, bool wanted) {
    VECTOR_EACH (fact, condition->positive)
        blame_fact(blame, *fact, wanted);
    VECTOR_EACH (fact, condition->negative)
        blame_fact(blame, *fact, !wanted);
    blame_formula(blame, condition->rest, wanted);
}

void condition_blame(const StateLayout *layout, const PartialStates *states,
                     const Condition *condition, IdVector *variables) {
    const Task *task = layout->task;
    BlameWalk blame = {layout, states, bitset_new(task->fact_count), .variables = variables};
    blame_parts(&blame, condition, true);
    while (blame.grew) {
        blame.grew = false;
        ticks_add(task->rule_count);
        for (uint32_t i = task->rule_count; i--;) {
            const Rule *rule = &task->rules[i];
            if (bitset_has(blame.is_blamed, rule->head))
                blame_parts(&blame, &rule->body,
                            !states || is_wrong(states->facts[rule->head], true));
        }
    }
    free(blame.is_blamed);
    ids_sort_unique(variables);
}
