/* Makes a Task from a draft, whose facts and operators may be in any order and need not be of use.
 *
 * A reader fills in the vocabulary and the facts, calls builder_close_facts, and adds operators,
 * rules and goals in terms of the pool. Finishing removes what is unreachable, folds away the facts
 * that never change, and sorts the rest by name. It changes no plan. */
#pragma once

#include "base/arena.h"
#include "base/budget.h"
#include "task/build/formula_pool.h"
#include "task/size_limits.h"
#include "task/vocabulary.h"

/* The most that one step may cost, in units of 1 / cost_scale. */
#define LARGEST_STEP_COST (INT64_MAX / LIMIT_HORIZON)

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

/* The condition of its first effect is the precondition, which the others need as well. */
typedef struct {
    uint32_t action;
    bool dropped_as_idle;
    IdList arguments; /* must outlive the builder */
    uint32_t first_effect, effect_count;
} DraftOperator;

typedef struct {
    const char *text; /* in the task's arena */
    FormulaId formula;
} DraftGoal;

/* Starts as {0}. */
typedef struct {
    Arena arena;           /* goes to the task */
    Task task;             /* the reader sets the names, has_costs and cost_scale */
    Vocabulary vocabulary; /* the reader sets the objects, types, actions and predicates */
    Arena scratch;
    FormulaPool pool;
    VECTOR(DraftFact) facts;
    VECTOR(DraftOperator) operators;
    VECTOR(DraftEffect) effects;
    VECTOR(DraftGoal) goals;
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
