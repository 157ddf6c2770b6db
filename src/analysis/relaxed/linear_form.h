/* A numeric expression as a weighted sum of fluents and a constant, in exact arithmetic. What is
 * not linear leaves the weights of the fluents in it undefined. */
#pragma once

#include "task/quantity.h"

typedef struct {
    Rational weight;
    uint64_t fluent; /* as wide as the weight, so that there is no padding */
} LinearTerm;

/* Starts as {0}, and is 0 after linear_clear. */
typedef struct {
    VECTOR(LinearTerm) terms; /* by ascending fluent; a weight may be 0 */
    Rational constant;
    /* It reads facts or times as well. The sum is then only an upper bound. */
    bool is_inexact;
} LinearForm;

void linear_clear(LinearForm *form);
/* Adds the quantity times the factor, which may be undefined. */
void linear_add(const Task *task, LinearForm *form, const Quantity *quantity, Rational factor);
/* Whether the constant and all weights are defined. */
bool linear_is_defined(const LinearForm *form);
/* Leaves out the terms of weight 0. */
void linear_compact(LinearForm *form);
