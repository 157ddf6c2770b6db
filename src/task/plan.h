/* A sequence of operators. */
#pragma once

#include "base/text/text.h"
#include "task/task.h"

typedef IdVector Plan;

static inline IdList steps_of(const Plan *plan) {
    return (IdList){plan->items, (uint32_t)plan->count};
}

static inline void plan_append(Plan *plan, IdList steps) {
    VECTOR_RESERVE(*plan, plan->count + steps.count);
    if (steps.count)
        memmove(plan->items + plan->count, steps.items, steps.count * sizeof *steps.items);
    plan->count += steps.count;
}

static inline void plan_set(Plan *plan, IdList steps) {
    plan->count = 0;
    plan_append(plan, steps);
}

static inline bool plans_equal(const Plan *a, const Plan *b) {
    return a->count == b->count &&
           (!a->count || memcmp(a->items, b->items, a->count * sizeof *a->items) == 0);
}

/* The plan's count + 1 states, one after another. Its steps must be applicable. */
Word *plan_states(const Task *task, const Plan *plan);
/* The same up to the first step that is not applicable, where it cuts the plan off. */
Word *plan_replay_applicable(const Task *task, Plan *plan);
/* Whether all of its steps are. */
bool plan_applies(const Task *task, const Plan *plan);
/* After how many steps it is first in a state that it has been in, or SIZE_MAX. */
size_t plan_first_repeat(const Task *task, const Plan *plan);
Rational plan_cost(const Task *task, const Plan *plan);

enum { COST_PLACES = 6 };
/* Appends the cost as a decimal number: exactly if it is one, and otherwise to so many places. */
void cost_write_to(const Task *task, Rational cost, unsigned places, Text *out);
/* The same to COST_PLACES. */
void cost_write(const Task *task, Rational cost, Text *out);
