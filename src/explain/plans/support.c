#include "explain/plans/support.h"

#include "task/quantity.h"
#include "task/state.h"

Support support_new(const Task *task) {
    Support support = {.task = task,
                       .rule_of = NEW_ARRAY(uint32_t, task->fact_count),
                       .fact_rounds = NEW_ARRAY(uint32_t, task->fact_count),
                       .formula_rounds = NEW_ARRAY(uint32_t, task->formula_count)};
    for (uint32_t rule = 0; rule < task->rule_count; rule++)
        support.rule_of[task->rules[rule].head] = rule;
    return support;
}

void support_free(Support *support) {
    VECTOR_FREE(support->facts);
    VECTOR_FREE(support->fluents);
    VECTOR_FREE(support->derived);
    free(support->rule_of);
    free(support->fact_rounds);
    free(support->formula_rounds);
}

/* Each pin_ function adds enough to fix the value of its argument, or if `wholly` all that it
 * reads. */

static void pin_fact(Support *support, FactId fact) {
    if (support->fact_rounds[fact] == support->round)
        return;
    support->fact_rounds[fact] = support->round;
    IdVector *list = fact < support->task->basic_fact_count ? &support->facts : &support->derived;
    VECTOR_PUSH(*list, fact);
}

static void pin_formula(Support *support, FormulaId id, bool wholly);

static void pin_quantity(Support *support, const Quantity *quantity) {
    if (quantity->kind == QUANTITY_FLUENT) {
        VECTOR_PUSH(support->fluents, quantity->fluent);
    } else if (quantity->kind == QUANTITY_IF) {
        pin_formula(support, quantity->condition, false);
        const bool holds = formula_holds(support->task, quantity->condition, support->state);
        pin_quantity(support, holds ? quantity->left : quantity->right);
    } else if (quantity->left) { /* of an event, the bounds and not the zone */
        pin_quantity(support, quantity->left);
        pin_quantity(support, quantity->right);
    }
}

static void pin_formula(Support *support, FormulaId id, bool wholly) {
    const Task *task = support->task;
    const Formula *formula = &task->formulas[id];
    if (support->formula_rounds[id] >= support->round + wholly)
        return;
    support->formula_rounds[id] = support->round + wholly;
    if (formula->comparison) {
        pin_quantity(support, formula->comparison->left);
        pin_quantity(support, formula->comparison->right);
    } else if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT) {
        pin_fact(support, formula->fact);
    }
    const bool deciding = formula->kind == FORMULA_OR;
    for (uint32_t i = 0; !wholly && i < formula->children.count; i++)
        if (formula_holds(task, formula->children.items[i], support->state) == deciding) {
            pin_formula(support, formula->children.items[i], false);
            return;
        }
    VECTOR_EACH (child, formula->children)
        pin_formula(support, *child, wholly);
}

/* Pins the first of the facts that has this value, if there is one. */
static bool pin_first(Support *support, IdList facts, bool value) {
    VECTOR_EACH (fact, facts)
        if (bitset_has(support->state, *fact) == value) {
            pin_fact(support, *fact);
            return true;
        }
    return false;
}

static void pin_condition(Support *support, const Condition *condition, bool wholly) {
    if (!wholly && (pin_first(support, condition->positive, false) ||
                    pin_first(support, condition->negative, true)))
        return;
    if (wholly || formula_holds(support->task, condition->rest, support->state)) {
        VECTOR_EACH (fact, condition->positive)
            pin_fact(support, *fact);
        VECTOR_EACH (fact, condition->negative)
            pin_fact(support, *fact);
    }
    pin_formula(support, condition->rest, wholly);
}

/* Within a recursive stratum, a part that suffices could rest on the fact itself. */
static void pin_derived_facts(Support *support) {
    while (support->derived.count) {
        const Rule *rule = &support->task->rules[support->rule_of[VECTOR_POP(support->derived)]];
        pin_condition(support, &rule->body, rule->recursive);
    }
}

static void begin(Support *support, const Word *state) {
    support->state = state;
    support->round += 2;
    support->facts.count = support->fluents.count = 0;
}

static void pin_effects(Support *support, const Operator *op, bool happening) {
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (condition_holds(support->task, &op->effects[i].condition, support->state) == happening)
            pin_condition(support, &op->effects[i].condition, false);
    pin_derived_facts(support);
}

void support_of_step(Support *support, OperatorId id, const Word *state) {
    const Operator *op = &support->task->operators[id];
    begin(support, state);
    pin_condition(support, &op->precondition, false);
    pin_effects(support, op, true);
    support->needed = support->facts.count;
    for (uint32_t i = 0; i < op->update_count; i++)
        pin_quantity(support, op->updates[i].value);
    pin_effects(support, op, false);
}

void support_of_goal(Support *support, const Word *state) {
    const Task *task = support->task;
    begin(support, state);
    for (uint32_t part = 0; part < task->goal_part_count; part++)
        if (condition_holds(task, &task->goal_parts[part].condition, state))
            pin_condition(support, &task->goal_parts[part].condition, false);
    pin_derived_facts(support);
    support->needed = support->facts.count;
}
