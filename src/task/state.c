#include "task/state.h"

#include "base/ticks.h"
#include "task/quantity.h"
#include "task/size_limits.h"
#include "task/time/event.h"

#include <string.h>

static const char NO_COMMON_DENOMINATOR[] =
    "the costs of this task's steps are fractions whose common denominator is past the limit, so "
    "plans cannot be compared by cost exactly; write the costs as decimals with few places";

Word *state_copy(const Task *task, const Word *state) {
    return mem_copy(state, state_words(task), sizeof *state);
}

static TimeRule rule_for(const Task *task, const Quantity *event) {
    return task->clocked && (event->event == EVENT_START || event->event == EVENT_END) &&
                   !bitset_has(task->clocked, (size_t)rational_whole(event->number))
               ? TIMES_IGNORED
               : task->time_rule;
}

Rational quantity_value(const Task *task, const Quantity *quantity, const Word *state) {
    switch (quantity->kind) {
    case QUANTITY_NUMBER:
        return quantity->number;
    case QUANTITY_FLUENT:
        return state[fact_words(task) + quantity->fluent];
    case QUANTITY_IF:
        return quantity_value(task,
                              formula_holds(task, quantity->condition, state) ? quantity->left
                                                                              : quantity->right,
                              state);
    case QUANTITY_EVENT:
        return zone_after(task->zones, rule_for(task, quantity),
                          state[fact_words(task) + quantity->fluent],
                          event_timing(task, quantity, state));
    default:
        return rational_combine(task->rationals, quantity->operation,
                                quantity_value(task, quantity->left, state),
                                quantity_value(task, quantity->right, state));
    }
}

EventTiming event_timing(const Task *task, const Quantity *event, const Word *state) {
    Rational least = quantity_value(task, event->left, state);
    if (task->haste && event->event != EVENT_TIMED)
        least = rational_combine(task->rationals, ARITHMETIC_MULTIPLY, least, task->haste);
    return (EventTiming){event->event, event->number, least,
                         quantity_value(task, event->right, state)};
}

bool comparison_holds(const Task *task, const Comparison *comparison, const Word *state) {
    return rational_compare(task->rationals, comparison->relation,
                            quantity_value(task, comparison->left, state),
                            quantity_value(task, comparison->right, state)) != comparison->negated;
}

bool formula_holds(const Task *task, FormulaId formula, const Word *state) {
    const Formula *node = &task->formulas[formula];
    ticks_add(5);
    if (node->comparison)
        return comparison_holds(task, node->comparison, state);
    if (node->kind == FORMULA_FACT || node->kind == FORMULA_NOT_FACT)
        return bitset_has(state, node->fact) == (node->kind == FORMULA_FACT);
    const bool deciding = node->kind == FORMULA_OR;
    VECTOR_EACH (child, node->children)
        if (formula_holds(task, *child, state) == deciding)
            return deciding;
    return !deciding;
}

bool condition_holds(const Task *task, const Condition *condition, const Word *state) {
    ticks_add(5);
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

void state_update_values(const Task *task, OperatorId id, const Word *state, Word *values) {
    const Operator *op = &task->operators[id];
    memcpy(values, state + fact_words(task), task->fluent_count * sizeof *values);
    for (uint32_t i = 0; i < op->update_count; i++)
        values[op->updates[i].fluent] = quantity_value(task, op->updates[i].value, state);
}

void state_apply(const Task *task, OperatorId id, const Word *state, Word *successor) {
    const Operator *op = &task->operators[id];
    ticks_add(25 + state_words(task) / 2 + 2 * (size_t)op->effect_count +
              20 * (size_t)op->update_count);
    memcpy(successor, state, state_words(task) * sizeof *state);
    remove_all(successor, op->deletes);
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].deletes.count && condition_holds(task, &op->effects[i].condition, state))
            remove_all(successor, op->effects[i].deletes);
    add_all(successor, op->adds);
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].adds.count && condition_holds(task, &op->effects[i].condition, state))
            add_all(successor, op->effects[i].adds);
    if (op->update_count)
        state_update_values(task, id, state, successor + fact_words(task));
    state_derive(task, successor);
}

static Cost fixed_cost(const Task *task, const Operator *op, const Word *state) {
    Cost cost = op->cost;
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].cost && condition_holds(task, &op->effects[i].condition, state))
            cost += op->effects[i].cost;
    return cost;
}

static Rational varying_cost(const Task *task, const Operator *op, const Word *state) {
    /* The amount need have no value where the step cannot be taken. */
    if (!op->varying_cost || !condition_holds(task, &op->precondition, state))
        return rational_of(0);
    const Rational amount = quantity_value(task, op->varying_cost, state);
    if (rational_compare(task->rationals, RELATION_AT_LEAST, amount, rational_of(0)))
        return amount;
    rational_set_fault(task->rationals, "a step lowers the metric, and a cost cannot be negative");
    return rational_of(0);
}

Rational state_exact_step_cost(const Task *task, OperatorId id, const Word *state) {
    const Operator *op = &task->operators[id];
    return rational_combine(task->rationals, ARITHMETIC_ADD,
                            cost_value(task, fixed_cost(task, op, state)),
                            varying_cost(task, op, state));
}

const char *state_price_step(const Task *task, OperatorId id, const Word *state, Cost *cost) {
    const Operator *op = &task->operators[id];
    *cost = fixed_cost(task, op, state);
    if (!op->varying_cost)
        return NULL;
    Cost more;
    bool exact;
    if (!rational_scale(task->rationals, varying_cost(task, op, state), task->cost_scale, &more,
                        &exact) ||
        more > LARGEST_STEP_COST - *cost)
        return "a step has come to cost more than the limit";
    *cost += more;
    return exact ? NULL : NO_COMMON_DENOMINATOR;
}

Cost state_step_cost(const Task *task, OperatorId id, const Word *state) {
    Cost cost;
    const char *fault = state_price_step(task, id, state, &cost);
    if (fault)
        rational_set_fault(task->rationals, fault);
    return cost;
}

bool state_has_long_value(const Task *task, const Word *state) {
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        if (!fluent_is_internal(task, fluent) &&
            rational_is_long(task->rationals, state[fact_words(task) + fluent]))
            return true;
    return false;
}

bool task_costs_comparable(const Task *task, Error *error) {
    return !task->costs_outgrow_scale || FAIL(error, ERROR_SIZE, "%s", NO_COMMON_DENOMINATOR);
}

bool task_values_fit(const Task *task, Error *error) {
    const char *fault = rational_take_fault(task->rationals);
    return !fault || FAIL(error, ERROR_SIZE, "%s", fault);
}
