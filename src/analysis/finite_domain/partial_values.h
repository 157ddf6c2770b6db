/* Quantities and comparisons in a state of which only the values of some fluents are known. */
#pragma once

#include "task/quantity.h"

typedef VECTOR(Rational) RationalVector;

typedef struct {
    const Task *task;
    Word *known;      /* a set of fluents */
    Rational *values; /* by fluent */
    /* For each fluent the values that it may have while it is not known. An empty one allows any,
     * and so does NULL. */
    const RationalVector *domains;
    RationalVector stack;
} PartialValues;

/* Pushes all values that the quantity may have, perhaps more than once. False if they are too many
 * or too long. Either way the caller pops the stack. */
bool partial_values_push(PartialValues *partial, const Quantity *quantity);
/* Whether the formula may have this truth. */
bool partial_values_allow(PartialValues *partial, FormulaId id, bool truth);

/* Both append the fluents that are read, perhaps more than once. */
void quantity_list_fluents(const Task *task, const Quantity *quantity, IdVector *fluents);
void formula_list_fluents(const Task *task, FormulaId id, IdVector *fluents);
