/* Deordering (Backstrom, "Computational aspects of reordering plans", JAIR 1998). */
#pragma once

#include "task/plan.h"

/* The same events, reordered after the first `fixed` so that each comes as early as those that it
 * depends on allow. They must apply in turn, but only under TIMES_IGNORED. The result applies in
 * the task, ends in the same facts and values, and has no larger makespan. Where no such order is
 * found, it is a copy. The caller frees it. */
Plan plan_in_parallel(const Task *task, const Plan *plan, uint32_t fixed);
