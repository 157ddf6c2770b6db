/* Prose about what the task itself says: what an atom is, and what holds along a plan. It takes no
 * engine, so it is there at once whatever the worker is doing. */
#pragma once

#include "base/text.h"
#include "task/plan.h"

/* An operator's preconditions and effects, or the operators that touch a fact. The atom may have a
 * step; for a name that is no atom of the task nothing is written. */
void describe_atom(const Task *task, bool fact, const char *atom, Text *out);

/* The state after that many of the plan's steps: what the last one changed, the goals, and the
 * other facts that pass the filter. */
void describe_state(const Task *task, const Plan *plan, size_t steps, const char *filter,
                    Text *out);

/* Whether the steps can be taken one after another, which an edit of the task may have ended. */
bool describe_can_replay(const Task *task, const Plan *plan);
