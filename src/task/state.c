#include "task/state.h"

#include <string.h>

Word *state_copy(const Task *task, const Word *state) {
    return mem_copy(state, state_words(task), sizeof *state);
}

bool formula_holds(const Task *task, FormulaId formula, const Word *state) {
    const Formula *node = &task->formulas[formula];
    if (node->kind == FORMULA_FACT || node->kind == FORMULA_NOT_FACT)
        return bitset_has(state, node->fact) == (node->kind == FORMULA_FACT);
    const bool deciding = node->kind == FORMULA_OR;
    VECTOR_EACH (child, node->children)
        if (formula_holds(task, *child, state) == deciding)
            return deciding;
    return !deciding;
}

bool condition_holds(const Task *task, const Condition *condition, const Word *state) {
    VECTOR_EACH (fact, condition->positive)
        if (!bitset_has(state, *fact))
            return false;
    VECTOR_EACH (fact, condition->negative)
        if (bitset_has(state, *fact))
            return false;
    return condition->rest == FORMULA_TRUE || formula_holds(task, condition->rest, state);
}

/* Fires each rule once, and tells whether that derived anything new. */
static bool fire_rules(const Task *task, const Rule *first, const Rule *end, Word *state) {
    bool grew = false;
    for (const Rule *rule = first; rule < end; rule++)
        if (!bitset_has(state, rule->head) && condition_holds(task, &rule->body, state)) {
            bitset_add(state, rule->head);
            grew = true;
        }
    return grew;
}

void state_derive(const Task *task, Word *state) {
    for (FactId fact = task->basic_fact_count; fact < task->fact_count; fact++)
        bitset_remove(state, fact);
    for (uint32_t first = 0, end = 0; first < task->rule_count; first = end) {
        while (end < task->rule_count && task->rules[end].stratum == task->rules[first].stratum)
            end++;
        bool again = true;
        while (again)
            again = fire_rules(task, task->rules + first, task->rules + end, state) &&
                    task->rules[first].recursive;
    }
}

static void add_all(Word *state, IdList facts) {
    VECTOR_EACH (fact, facts)
        bitset_add(state, *fact);
}

static void remove_all(Word *state, IdList facts) {
    VECTOR_EACH (fact, facts)
        bitset_remove(state, *fact);
}

void state_apply(const Task *task, OperatorId id, const Word *state, Word *successor) {
    const Operator *op = &task->operators[id];
    memcpy(successor, state, state_words(task) * sizeof *state);
    remove_all(successor, op->deletes);
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].deletes.count && condition_holds(task, &op->effects[i].condition, state))
            remove_all(successor, op->effects[i].deletes);
    add_all(successor, op->adds);
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].adds.count && condition_holds(task, &op->effects[i].condition, state))
            add_all(successor, op->effects[i].adds);
    state_derive(task, successor);
}

Cost state_step_cost(const Task *task, OperatorId id, const Word *state) {
    const Operator *op = &task->operators[id];
    Cost cost = op->cost;
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].cost && condition_holds(task, &op->effects[i].condition, state))
            cost += op->effects[i].cost;
    return cost;
}
