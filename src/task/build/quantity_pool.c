#include "task/build/quantity_pool.h"

#include "task/size_limits.h"

/* The bytes of these are compared, so they must have no padding. */
_Static_assert(sizeof(Quantity) ==
                   2 * sizeof(int) + sizeof(Rational) + 4 * sizeof(uint32_t) + 2 * sizeof(void *),
               "a Quantity has no padding");
_Static_assert(sizeof(Comparison) == 2 * sizeof(void *) + 2 * sizeof(int),
               "a Comparison has no padding");

static const Quantity *share(QuantityPool *pool, Quantity quantity) {
    if (quantity.left) {
        const uint64_t left = quantity.left->depth, right = quantity.right->depth;
        quantity.depth = 1 + (left > right ? left : right);
    }
    if (quantity.depth > LIMIT_QUANTITY_DEPTH) {
        pool->too_deep = true;
        quantity = (Quantity){.kind = QUANTITY_NUMBER};
    }
    return intern_key(&pool->quantities, intern(&pool->quantities, &quantity, sizeof quantity));
}

static bool is_number(const Quantity *quantity, Rational number) {
    return quantity->kind == QUANTITY_NUMBER && quantity->number == number;
}

const Quantity *pool_number(QuantityPool *pool, Rational number) {
    return share(pool, (Quantity){.kind = QUANTITY_NUMBER, .number = number});
}

const Quantity *pool_fluent(QuantityPool *pool, FluentId fluent) {
    return share(pool, (Quantity){.kind = QUANTITY_FLUENT, .fluent = fluent});
}

const Quantity *pool_arithmetic(QuantityPool *pool, Arithmetic operation, const Quantity *left,
                                const Quantity *right) {
    if ((left->kind == QUANTITY_NUMBER && right->kind == QUANTITY_NUMBER) ||
        is_number(left, RATIONAL_UNDEFINED) || is_number(right, RATIONAL_UNDEFINED))
        return pool_number(
            pool, rational_combine(pool->rationals, operation, left->number, right->number));
    const Rational neutral = rational_of(operation >= ARITHMETIC_MULTIPLY);
    if (is_number(right, neutral))
        return left;
    if (is_number(left, neutral) &&
        (operation == ARITHMETIC_ADD || operation == ARITHMETIC_MULTIPLY))
        return right;
    return share(pool, (Quantity){.kind = QUANTITY_ARITHMETIC,
                                  .operation = operation,
                                  .left = left,
                                  .right = right});
}

const Quantity *pool_if(QuantityPool *pool, FormulaId condition, const Quantity *then,
                        const Quantity *otherwise) {
    if (condition <= FORMULA_FALSE || then == otherwise)
        return condition == FORMULA_TRUE ? then : otherwise;
    return share(
        pool,
        (Quantity){.kind = QUANTITY_IF, .condition = condition, .left = then, .right = otherwise});
}

const Quantity *pool_event(QuantityPool *pool, EventKind kind, FluentId zone, Rational action,
                           const Quantity *left, const Quantity *right) {
    return share(pool, (Quantity){.kind = QUANTITY_EVENT,
                                  .event = kind,
                                  .number = action,
                                  .fluent = zone,
                                  .left = left,
                                  .right = right});
}

FormulaId pool_compare(QuantityPool *pool, Relation relation, const Quantity *left,
                       const Quantity *right) {
    if ((left->kind == QUANTITY_NUMBER && right->kind == QUANTITY_NUMBER) ||
        is_number(left, RATIONAL_UNDEFINED) || is_number(right, RATIONAL_UNDEFINED))
        return rational_compare(pool->rationals, relation, left->number, right->number)
                   ? FORMULA_TRUE
                   : FORMULA_FALSE;
    Comparison comparison = {left, right, relation, false};
    const uint32_t id = intern(&pool->comparisons, &comparison, sizeof comparison);
    comparison.negated = true;
    intern(&pool->comparisons, &comparison, sizeof comparison);
    return pool_comparison(pool->formulas, id);
}

FormulaId pool_defined(QuantityPool *pool, const Quantity *quantity) {
    if (quantity->kind == QUANTITY_FLUENT &&
        (quantity->fluent == FLUENT_DURATION || pool->initial.items[quantity->fluent]))
        return FORMULA_TRUE;
    if (quantity->kind == QUANTITY_EVENT)
        return pool_compare(pool, RELATION_AT_LEAST, quantity, pool_number(pool, rational_of(0)));
    if (!quantity->left)
        return pool_compare(pool, RELATION_EQUAL, quantity, quantity);
    FormulaPool *formulas = pool->formulas;
    const FormulaId left = pool_defined(pool, quantity->left);
    const FormulaId right = pool_defined(pool, quantity->right);
    if (quantity->kind == QUANTITY_IF)
        return left == right ? left
                             : pool_and(formulas, pool_implies(formulas, quantity->condition, left),
                                        pool_or(formulas, quantity->condition, right));
    const FormulaId by_zero =
        quantity->operation == ARITHMETIC_DIVIDE
            ? pool_compare(pool, RELATION_EQUAL, quantity->right, pool_number(pool, rational_of(0)))
            : FORMULA_FALSE;
    return pool_and(formulas, pool_and(formulas, left, right), pool_negate(formulas, by_zero));
}

FormulaId pool_refute(QuantityPool *pool, Relation relation, const Quantity *left,
                      const Quantity *right) {
    static const Relation OPPOSITES[] = {[RELATION_LESS] = RELATION_AT_LEAST,
                                         [RELATION_AT_MOST] = RELATION_GREATER,
                                         [RELATION_AT_LEAST] = RELATION_LESS,
                                         [RELATION_GREATER] = RELATION_AT_MOST};
    if (pool_defined(pool, left) == FORMULA_TRUE && pool_defined(pool, right) == FORMULA_TRUE)
        return pool_negate(pool->formulas, pool_compare(pool, relation, left, right));
    if (relation != RELATION_EQUAL)
        return pool_compare(pool, OPPOSITES[relation], left, right);
    const FormulaId less = pool_compare(pool, RELATION_LESS, left, right);
    return pool_or(pool->formulas, less, pool_compare(pool, RELATION_GREATER, left, right));
}

void quantity_pool_free(QuantityPool *pool) {
    intern_free(&pool->quantities);
    intern_free(&pool->comparisons);
    VECTOR_FREE(pool->initial);
    rational_table_free(pool->rationals);
}
