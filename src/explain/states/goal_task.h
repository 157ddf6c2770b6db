/* A task whose goal is a formula about one state, and which has no trajectory constraints. Its
 * plans are the ways to the states that have the formula. */
#pragma once

#include "analysis/mutexes/invariants.h"
#include "query/query.h"

/* It must not be moved. */
typedef struct {
    Task task;
    GoalPart whole_goal;
    Query *formula; /* its comparisons are the goal's */
    VECTOR(Formula) formulas;
    Arena arena;
} GoalTask;

/* Borrows the task. The parts of the formula that the task's invariants rule out are left out, so
 * that the goal's `rest` may be FORMULA_FALSE. It is to be freed also after a failure. */
MUST_CHECK bool goal_task_init(GoalTask *result, const Task *task, const Invariants *invariants,
                               const Query *formula, Budget *budget, Error *error);
void goal_task_free(GoalTask *goal_task);
