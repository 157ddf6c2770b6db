/* A plan as a plan file. */
#pragma once

#include "task/plan.h"

/* Appends it as in the competitions, with its cost line. Where the task has time, that is its
 * schedule and its makespan. */
void plan_write(const Task *task, const Plan *plan, Text *out);
