#include "sat/encode/conditions.h"

void conditions_init(Conditions *conditions, const Task *task, Cnf *cnf) {
    *conditions = (Conditions){
        .task = task,
        .cnf = cnf,
        .memos = NEW_ARRAY(FormulaMemo, task->formula_count),
        .levels = NEW_ARRAY(uint32_t, task->formula_count),
        .fact_levels = NEW_ARRAY(uint32_t, task->fact_count),
        .shifting_level = NO_ID,
    };
    for (uint32_t i = 0; i < task->rule_count; i++)
        conditions->fact_levels[task->rules[i].head] = task->rules[i].stratum + 1;
    for (FormulaId id = 0; id < task->formula_count; id++) {
        const Formula *formula = &task->formulas[id];
        if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
            conditions->levels[id] = conditions->fact_levels[formula->fact];
        VECTOR_EACH (child, formula->children)
            if (conditions->levels[*child] > conditions->levels[id])
                conditions->levels[id] = conditions->levels[*child];
    }
}

void conditions_free(Conditions *conditions) {
    free(conditions->memos);
    free(conditions->levels);
    free(conditions->fact_levels);
}

void conditions_enter(Conditions *conditions, Lit *facts, const ValueCases *fluents) {
    conditions->fluents = fluents;
    conditions->facts = facts;
    conditions->state_stamp = ++conditions->clock;
}

static ValueCases cases_of(Conditions *conditions, const Quantity *quantity) {
    ValueCases cases = {0};
    conditions_quantity(conditions, quantity, LIT_TRUE, &cases);
    cases_merge(conditions->cnf, &cases);
    return cases;
}

void conditions_quantity(Conditions *conditions, const Quantity *quantity, Lit when,
                         ValueCases *cases) {
    Cnf *cnf = conditions->cnf;
    if (when == LIT_FALSE)
        return;
    if (quantity->kind == QUANTITY_NUMBER) {
        VECTOR_PUSH(*cases, (ValueCase){quantity->number, when});
    } else if (quantity->kind == QUANTITY_FLUENT) {
        cases_add(cnf, &conditions->fluents[quantity->fluent], when, cases);
    } else if (quantity->kind == QUANTITY_IF) {
        const Lit holds = conditions_formula(conditions, quantity->condition);
        conditions_quantity(conditions, quantity->left, cnf_and(cnf, when, holds), cases);
        conditions_quantity(conditions, quantity->right, cnf_and(cnf, when, lit_not(holds)), cases);
    } else {
        const ValueCases left = cases_of(conditions, quantity->left);
        ValueCases results = cases_combine(cnf, conditions->task->rationals, quantity->operation,
                                           left, cases_of(conditions, quantity->right));
        cases_add(cnf, &results, when, cases);
        VECTOR_FREE(results);
    }
}

Lit conditions_comparison(Conditions *conditions, const Comparison *comparison) {
    const ValueCases left = cases_of(conditions, comparison->left);
    const Lit holds =
        cases_compare(conditions->cnf, conditions->task->rationals, comparison->relation, left,
                      cases_of(conditions, comparison->right));
    return comparison->negated ? lit_not(holds) : holds;
}

Lit conditions_formula(Conditions *conditions, FormulaId formula) {
    const Formula *node = &conditions->task->formulas[formula];
    if (node->kind == FORMULA_FACT)
        return conditions->facts[node->fact];
    if (node->kind == FORMULA_NOT_FACT)
        return lit_not(conditions->facts[node->fact]);
    const uint64_t stamp = conditions->levels[formula] == conditions->shifting_level
                               ? conditions->shifting_stamp
                               : conditions->state_stamp;
    FormulaMemo *memo = &conditions->memos[formula];
    if (memo->stamp != stamp) {
        Cnf *cnf = conditions->cnf;
        const size_t mark = cnf_mark(cnf);
        VECTOR_EACH (child, node->children)
            cnf_push(cnf, conditions_formula(conditions, *child));
        memo->lit = node->comparison           ? conditions_comparison(conditions, node->comparison)
                    : node->kind == FORMULA_OR ? cnf_close_or(cnf, mark)
                                               : cnf_close_and(cnf, mark);
        memo->stamp = stamp;
    }
    return memo->lit;
}

void conditions_push(Conditions *conditions, const Condition *condition) {
    VECTOR_EACH (fact, condition->positive)
        cnf_push(conditions->cnf, conditions->facts[*fact]);
    VECTOR_EACH (fact, condition->negative)
        cnf_push(conditions->cnf, lit_not(conditions->facts[*fact]));
    if (condition->rest != FORMULA_TRUE)
        cnf_push(conditions->cnf, conditions_formula(conditions, condition->rest));
}

Lit conditions_literal(Conditions *conditions, const Condition *condition) {
    const size_t mark = cnf_mark(conditions->cnf);
    conditions_push(conditions, condition);
    return cnf_close_and(conditions->cnf, mark);
}
