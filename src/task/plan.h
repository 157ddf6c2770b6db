/* A sequence of operators. */
#pragma once

#include "base/text.h"
#include "task/task.h"

typedef IdVector Plan;

/* The plan's count + 1 states, one after another. Its steps must be applicable. */
Word *plan_states(const Task *task, const Plan *plan);
Cost plan_cost(const Task *task, const Plan *plan);

/* Appends the cost as a decimal number, with no more places than it needs. */
void cost_write(const Task *task, Cost cost, Text *out);
/* Appends the plan as a competition plan file, with its cost line. Where the task has durative
 * actions, the steps have time stamps and durations. */
void plan_write(const Task *task, const Plan *plan, Text *out);
