/* Makes a Task from a draft, whose facts and operators may be in any order and need not be of use.
 *
 * A reader fills in the vocabulary and the facts, calls builder_close_facts, and adds operators,
 * rules and goals in terms of the pool. Finishing removes what is unreachable, folds away the facts
 * that never change, and sorts the rest by name. It changes no plan. */
#pragma once

#include "base/budget.h"
#include "base/containers/arena.h"
#include "task/build/quantity_pool.h"
#include "task/size_limits.h"
#include "task/vocabulary.h"

/* No two that can be true have the same name. */
typedef struct {
    uint32_t predicate;
    IdList arguments; /* must outlive the builder */
    bool derived, initially_true;
    FormulaId rule; /* of a derived fact; no cycle of rules may pass through a negation */
} DraftFact;

typedef struct {
    IdList condition; /* formulas that must all hold */
    IdList changes;   /* literals that become true */
    Cost cost;
} DraftEffect;

/* As in an Operator, and already in the task's arena. */
typedef struct {
    const Update *updates;
    uint32_t update_count;
    const Quantity *varying_cost, *duration, *event;
} DraftNumbers;

/* The condition of its first effect is the precondition, which the others need as well. */
typedef struct {
    uint32_t action;
    bool dropped_as_idle;
    IdList arguments; /* must outlive the builder */
    uint32_t first_effect, effect_count;
    const DraftNumbers *numbers; /* NULL if it has none */
} DraftOperator;

typedef struct {
    const char *text; /* in the task's arena */
    FormulaId formula;
} DraftGoal;

typedef struct {
    uint32_t constraint;
    MidwayFormulas formulas; /* of a draft operator */
} DraftMidway;

/* Starts as {0}. */
typedef struct {
    Arena arena;           /* goes to the task */
    Task task;             /* the reader sets the names, the fluents, the time and the costs */
    Vocabulary vocabulary; /* the reader sets all but the constant facts */
    Arena scratch;
    FormulaPool pool;
    QuantityPool quantities; /* its table of rationals goes to the task */
    VECTOR(DraftFact) facts;
    VECTOR(DraftOperator) operators;
    VECTOR(DraftEffect) effects;
    VECTOR(DraftGoal) goals;
    IdVector at_rest;                         /* literals */
    VECTOR(TrajectoryConstraint) constraints; /* over formulas of the pool */
    VECTOR(DraftMidway) midway;
} TaskBuilder;

static inline void builder_close_facts(TaskBuilder *builder) {
    builder->pool.fact_count = (uint32_t)builder->facts.count;
}

/* Each pops the pool's stack down to `base`, and keeps what was there for a DraftEffect. The first
 * returns false for a condition that can never hold. */
bool builder_take_condition(TaskBuilder *builder, size_t base, IdList *condition);
IdList builder_take_changes(TaskBuilder *builder, size_t base);

MUST_CHECK bool builder_finish(TaskBuilder *builder, Budget *budget, Task **task, Error *error);
void builder_free(TaskBuilder *builder);
