/* States, and what operators do to them. A state is the set of its true facts, derived ones
 * included, followed by one word for the value of each numeric fluent. Equal states have equal
 * words. */
#pragma once

#include "base/error.h"
#include "task/time/zone.h"

/* For scanning a state's facts. */
static inline size_t fact_words(const Task *task) {
    return task->fact_count ? bitset_words(task->fact_count) : 1;
}

/* For allocating, copying and comparing states. */
static inline size_t state_words(const Task *task) {
    return fact_words(task) + task->fluent_count;
}

static inline Rational cost_value(const Task *task, Cost cost) {
    return rational_fraction(task->rationals, cost, task->cost_scale);
}

Word *state_copy(const Task *task, const Word *state);

bool formula_holds(const Task *task, FormulaId formula, const Word *state);
bool condition_holds(const Task *task, const Condition *condition, const Word *state);
bool comparison_holds(const Task *task, const Comparison *comparison, const Word *state);
/* A Rational. */
Word quantity_value(const Task *task, const Quantity *quantity, const Word *state);
/* Of an operator's event, taken in this state. */
EventTiming event_timing(const Task *task, const Quantity *event, const Word *state);

/* Recomputes the derived facts from the others. */
void state_derive(const Task *task, Word *state);
/* Writes the state that follows an applicable operator. The two states must not overlap. */
void state_apply(const Task *task, OperatorId id, const Word *state, Word *successor);
/* The numeric part of that alone: writes the task's fluent_count values, apart from the state. */
void state_update_values(const Task *task, OperatorId id, const Word *state, Word *values);
/* What the step costs in this state. */
Rational state_exact_step_cost(const Task *task, OperatorId id, const Word *state);
/* The same in the task's units. */
Cost state_step_cost(const Task *task, OperatorId id, const Word *state);
/* The same for a caller that can do without it: gives the limit that it is past, or NULL. */
const char *state_price_step(const Task *task, OperatorId id, const Word *state, Cost *cost);

/* Whether a value is on its way to the limit on digits. A search that need not go there stays away.
 */
bool state_has_long_value(const Task *task, const Word *state);

/* The functions above cannot fail. If one of them has met a value or a cost beyond its limit since
 * the last call, this fails with ERROR_SIZE, and the caller must drop all that it has computed. */
MUST_CHECK bool task_values_fit(const Task *task, Error *error);
/* What is to compare costs asks this first. It fails with ERROR_SIZE. */
MUST_CHECK bool task_costs_comparable(const Task *task, Error *error);
