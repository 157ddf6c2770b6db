#include "analysis/finite_domain/partial_values.h"

#include "base/ticks.h"

#include <string.h>

enum { MOST_PAIRS = 256, TICKS_PER_PAIR = 10 };

/* Pushes the values of both, those of the second from *middle on. */
static bool push_pairs(PartialValues *partial, const Quantity *left, const Quantity *right,
                       size_t *middle) {
    const size_t base = partial->stack.count;
    if (!partial_values_push(partial, left))
        return false;
    *middle = partial->stack.count;
    if (!partial_values_push(partial, right))
        return false;
    const size_t pairs = (*middle - base) * (partial->stack.count - *middle);
    ticks_add(pairs <= MOST_PAIRS ? TICKS_PER_PAIR * pairs : 0);
    return pairs <= MOST_PAIRS;
}

static bool push_arithmetic(PartialValues *partial, const Quantity *quantity) {
    RationalTable *rationals = partial->task->rationals;
    RationalVector *stack = &partial->stack;
    const size_t base = stack->count;
    size_t middle;
    if (!push_pairs(partial, quantity->left, quantity->right, &middle))
        return false;
    const size_t end = stack->count;
    for (size_t left = base; left < middle; left++)
        for (size_t right = middle; right < end; right++) {
            const Rational value = rational_combine(rationals, quantity->operation,
                                                    stack->items[left], stack->items[right]);
            /* No state may have these values, so they must not come near the limit's fault. */
            if (rational_is_long(rationals, value))
                return false;
            VECTOR_PUSH(*stack, value);
        }
    memmove(stack->items + base, stack->items + end, (stack->count - end) * sizeof(Rational));
    stack->count -= end - base;
    return true;
}

static bool push_value(PartialValues *partial, Rational value) {
    VECTOR_PUSH(partial->stack, value);
    return !rational_is_long(partial->task->rationals, value);
}

bool partial_values_push(PartialValues *partial, const Quantity *quantity) {
    ticks_add(10);
    switch (quantity->kind) {
    case QUANTITY_NUMBER:
        return push_value(partial, quantity->number);
    case QUANTITY_FLUENT:
        if (bitset_has(partial->known, quantity->fluent))
            return push_value(partial, partial->values[quantity->fluent]);
        if (!partial->domains)
            return false;
        VECTOR_APPEND(partial->stack, partial->domains[quantity->fluent]);
        return partial->domains[quantity->fluent].count > 0;
    case QUANTITY_IF:
        return (!partial_values_allow(partial, quantity->condition, true) ||
                partial_values_push(partial, quantity->left)) &&
               (!partial_values_allow(partial, quantity->condition, false) ||
                partial_values_push(partial, quantity->right));
    default:
        return quantity->kind == QUANTITY_ARITHMETIC && push_arithmetic(partial, quantity);
    }
}

static bool comparison_may_be(PartialValues *partial, const Comparison *comparison, bool truth) {
    const RationalVector *stack = &partial->stack;
    const size_t base = stack->count;
    size_t middle = base;
    bool may = !push_pairs(partial, comparison->left, comparison->right, &middle);
    for (size_t left = base; !may && left < middle; left++)
        for (size_t right = middle; !may && right < stack->count; right++)
            may = (rational_compare(partial->task->rationals, comparison->relation,
                                    stack->items[left],
                                    stack->items[right]) != comparison->negated) == truth;
    partial->stack.count = base;
    return may;
}

bool partial_values_allow(PartialValues *partial, FormulaId id, bool truth) {
    const Formula *formula = &partial->task->formulas[id];
    ticks_add(5);
    if (formula->comparison)
        return comparison_may_be(partial, formula->comparison, truth);
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        return true;
    const bool one_suffices = (formula->kind == FORMULA_OR) == truth;
    VECTOR_EACH (child, formula->children)
        if (partial_values_allow(partial, *child, truth) == one_suffices)
            return one_suffices;
    return !one_suffices;
}

void quantity_list_fluents(const Task *task, const Quantity *quantity, IdVector *fluents) {
    ticks_add(5);
    if (quantity->kind == QUANTITY_FLUENT)
        VECTOR_PUSH(*fluents, quantity->fluent);
    if (quantity->left) {
        formula_list_fluents(task, quantity->condition, fluents);
        quantity_list_fluents(task, quantity->left, fluents);
        quantity_list_fluents(task, quantity->right, fluents);
    }
}

void formula_list_fluents(const Task *task, FormulaId id, IdVector *fluents) {
    const Formula *formula = &task->formulas[id];
    if (formula->comparison) {
        quantity_list_fluents(task, formula->comparison->left, fluents);
        quantity_list_fluents(task, formula->comparison->right, fluents);
    }
    VECTOR_EACH (child, formula->children)
        formula_list_fluents(task, *child, fluents);
}
