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

void conditions_enter(Conditions *conditions, Lit *facts) {
    conditions->facts = facts;
    conditions->state_stamp = ++conditions->clock;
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
        memo->lit = node->kind == FORMULA_OR ? cnf_close_or(cnf, mark) : cnf_close_and(cnf, mark);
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
