#include "explain/compare/translation.h"

#include "task/state.h"
#include "task/time/event.h"

static IdVector number_starts(const Task *task, const Task *first) {
    IdVector starts = {0};
    for (OperatorId id = 0; task_has_events(task) && id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        if (operator_event(op) != EVENT_START)
            continue;
        const uint32_t number = (uint32_t)rational_whole(op->event->number);
        while (starts.count <= number)
            VECTOR_PUSH(starts, NO_ID);
        starts.items[number] = task_find_operator(first, op->name.text);
    }
    return starts;
}

Translation translation_new(const Task *task, const Task *first, QuantityPool *pool,
                            const uint32_t *facts, const uint32_t *fluents) {
    VECTOR_RESERVE(pool->formulas->stack, 1);
    return (Translation){task,
                         pool,
                         facts,
                         fluents,
                         .formulas = ids_new_unset(task->formula_count),
                         .starts = number_starts(task, first)};
}

void translation_free(Translation *translation) {
    free(translation->formulas);
    intern_free(&translation->originals);
    VECTOR_FREE(translation->quantities);
    VECTOR_FREE(translation->starts);
}

static FormulaId restate_formula(Translation *translation, const Formula *formula) {
    FormulaPool *pool = translation->pool->formulas;
    const Comparison *comparison = formula->comparison;
    if (comparison) {
        const Quantity *left = translate_quantity(translation, comparison->left);
        const FormulaId holds = pool_compare(translation->pool, comparison->relation, left,
                                             translate_quantity(translation, comparison->right));
        return comparison->negated ? pool_negate(pool, holds) : holds;
    }
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        return literal_of(translate_fact(translation, formula->fact),
                          formula->kind == FORMULA_FACT);
    const size_t base = pool->stack.count;
    VECTOR_EACH (child, formula->children)
        pool_push(pool, translate_formula(translation, *child));
    return pool_combine(pool, formula->kind, base);
}

FormulaId translate_formula(Translation *translation, FormulaId id) {
    if (translation->formulas[id] == NO_ID)
        translation->formulas[id] = restate_formula(translation, &translation->task->formulas[id]);
    return translation->formulas[id];
}

FormulaId translate_condition(Translation *translation, const Condition *condition) {
    FormulaPool *pool = translation->pool->formulas;
    const size_t base = pool->stack.count;
    VECTOR_EACH (fact, condition->positive)
        pool_push(pool, literal_of(translate_fact(translation, *fact), true));
    VECTOR_EACH (fact, condition->negative)
        pool_push(pool, literal_of(translate_fact(translation, *fact), false));
    pool_push(pool, translate_formula(translation, condition->rest));
    return pool_combine(pool, FORMULA_AND, base);
}

static Rational translate_number(const Translation *translation, Rational number) {
    return rational_import(translation->pool->rationals, translation->task->rationals, number);
}

static const Quantity *restate_quantity(Translation *translation, const Quantity *quantity) {
    QuantityPool *pool = translation->pool;
    if (quantity->kind == QUANTITY_NUMBER)
        return pool_number(pool, translate_number(translation, quantity->number));
    if (quantity->kind == QUANTITY_FLUENT)
        return pool_fluent(pool, translate_fluent(translation, quantity->fluent));
    const Quantity *left = translate_quantity(translation, quantity->left);
    const Quantity *right = translate_quantity(translation, quantity->right);
    if (quantity->kind == QUANTITY_EVENT) {
        const uint32_t number = (uint32_t)rational_whole(quantity->number);
        const uint32_t start =
            number < translation->starts.count ? translation->starts.items[number] : NO_ID;
        return pool_event(pool, quantity->event, translate_fluent(translation, quantity->fluent),
                          rational_of((int32_t)start), left, right);
    }
    return quantity->kind == QUANTITY_IF
               ? pool_if(pool, translate_formula(translation, quantity->condition), left, right)
               : pool_arithmetic(pool, quantity->operation, left, right);
}

const Quantity *translate_quantity(Translation *translation, const Quantity *quantity) {
    const uintptr_t address = (uintptr_t)quantity;
    const uint32_t known = intern_find(&translation->originals, &address, sizeof address);
    if (known != NO_ID)
        return translation->quantities.items[known];
    const Quantity *restated = restate_quantity(translation, quantity);
    intern(&translation->originals, &address, sizeof address);
    VECTOR_PUSH(translation->quantities, restated);
    return restated;
}

Rational translate_initial_value(const Translation *translation, ZoneTable *zones,
                                 FluentId fluent) {
    const Task *task = translation->task;
    if (task_has_zone(task) && task->operator_count && task->operators->event->fluent == fluent)
        return zone_initial(zones, translate_number(translation, task->first_timed), false);
    return translate_number(translation, task->initial_state[fact_words(task) + fluent]);
}

static const Quantity *fixed_cost(const Translation *translation, Cost cost) {
    return pool_number(translation->pool, rational_fraction(translation->pool->rationals, cost,
                                                            translation->task->cost_scale));
}

const Quantity *translate_cost(Translation *translation, const Operator *op) {
    QuantityPool *pool = translation->pool;
    const Quantity *sum = fixed_cost(translation, op->cost), *zero = fixed_cost(translation, 0);
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].cost) {
            const FormulaId condition = translate_condition(translation, &op->effects[i].condition);
            sum = pool_arithmetic(
                pool, ARITHMETIC_ADD, sum,
                pool_if(pool, condition, fixed_cost(translation, op->effects[i].cost), zero));
        }
    return op->varying_cost ? pool_arithmetic(pool, ARITHMETIC_ADD, sum,
                                              translate_quantity(translation, op->varying_cost))
                            : sum;
}
