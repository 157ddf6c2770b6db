/* Numeric expressions under construction: folded where they are constant, and stored once. They go
 * to the task as they are, but for the conditions of IFs, which are draft formulas until the end.
 */
#pragma once

#include "task/build/formula_pool.h"
#include "task/quantity.h"

/* Stands for ?duration in what is still to be regressed. It always has a value. */
#define FLUENT_DURATION NO_ID

/* Starts as {.formulas = ..., .rationals = ...}. */
typedef struct {
    FormulaPool *formulas;
    RationalTable *rationals;
    Interner quantities;      /* each key is the Quantity itself */
    Interner comparisons;     /* likewise; each is followed by its negation */
    VECTOR(Rational) initial; /* by fluent */
    bool too_deep; /* some quantity passed LIMIT_QUANTITY_DEPTH, and was left undefined */
} QuantityPool;

const Quantity *pool_number(QuantityPool *pool, Rational number);
const Quantity *pool_fluent(QuantityPool *pool, FluentId fluent);
const Quantity *pool_arithmetic(QuantityPool *pool, Arithmetic operation, const Quantity *left,
                                const Quantity *right);
const Quantity *pool_if(QuantityPool *pool, FormulaId condition, const Quantity *then,
                        const Quantity *otherwise);
/* As in task/time/event.h. `zone` is NO_ID where states have none. */
const Quantity *pool_event(QuantityPool *pool, EventKind kind, FluentId zone, Rational action,
                           const Quantity *left, const Quantity *right);

/* The conditions under which the comparison is true, and false. Where it is undefined, neither
 * holds. */
FormulaId pool_compare(QuantityPool *pool, Relation relation, const Quantity *left,
                       const Quantity *right);
FormulaId pool_refute(QuantityPool *pool, Relation relation, const Quantity *left,
                      const Quantity *right);
/* The condition under which the quantity has a value, given that no step takes a value away. */
FormulaId pool_defined(QuantityPool *pool, const Quantity *quantity);

/* With its table of rationals, but not its formulas. */
void quantity_pool_free(QuantityPool *pool);
