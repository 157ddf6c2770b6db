/* States, and what operators do to them. A state is the set of its true facts, derived ones
 * included, in state_words(task) words. */
#pragma once

#include "task/task.h"

static inline size_t state_words(const Task *task) {
    return task->fact_count ? bitset_words(task->fact_count) : 1;
}

Word *state_copy(const Task *task, const Word *state);

bool formula_holds(const Task *task, FormulaId formula, const Word *state);
bool condition_holds(const Task *task, const Condition *condition, const Word *state);

/* Recomputes the derived facts from the others. */
void state_derive(const Task *task, Word *state);
/* Writes the state that follows an applicable operator. The two states must not overlap. */
void state_apply(const Task *task, OperatorId id, const Word *state, Word *successor);
/* What the step costs in this state. */
Cost state_step_cost(const Task *task, OperatorId id, const Word *state);
