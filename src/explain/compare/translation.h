/* Restates the formulas and quantities of a finished task in the pools of a draft, over other
 * numbers for its facts and fluents. The pools store everything once, so parts of two tasks that
 * come out alike are the same id or the same pointer. */
#pragma once

#include "task/build/quantity_pool.h"

typedef struct {
    const Task *task;
    QuantityPool *pool;
    const uint32_t *facts, *fluents;     /* the new number of each; NULL to keep the task's own */
    FormulaId *formulas;                 /* by formula of the task; NO_ID until it is needed */
    Interner originals;                  /* the addresses of the task's quantities */
    VECTOR(const Quantity *) quantities; /* by original */
    IdVector starts; /* by a zone's number for a running action: its start in the first task */
} Translation;

/* `first` is the task whose operators number the running actions, so that equal zones are alike. */
Translation translation_new(const Task *task, const Task *first, QuantityPool *pool,
                            const uint32_t *facts, const uint32_t *fluents);
void translation_free(Translation *translation);

static inline FactId translate_fact(const Translation *translation, FactId fact) {
    return translation->facts ? translation->facts[fact] : fact;
}

static inline FluentId translate_fluent(const Translation *translation, FluentId fluent) {
    return translation->fluents ? translation->fluents[fluent] : fluent;
}

FormulaId translate_formula(Translation *translation, FormulaId id);
FormulaId translate_condition(Translation *translation, const Condition *condition);
const Quantity *translate_quantity(Translation *translation, const Quantity *quantity);
/* A zone's is one of `zones`, which has the pool's numbers. */
Rational translate_initial_value(const Translation *translation, ZoneTable *zones, FluentId fluent);
/* All that a step by the operator costs. */
const Quantity *translate_cost(Translation *translation, const Operator *op);
