/* Checks the time stamps and durations that a plan file gives to durative actions. Each frame is an
 * action's, bound, with the state before its step. */
#pragma once

#include "explain/model/evaluate.h"
#include "explain/plans/plan_events.h"

typedef struct {
    PlanTime lasts;  /* the file's duration, or else the model's */
    Rational extra;  /* by how much the file chose it longer than the task's operator lasts */
    bool is_rounded; /* it is outside the bounds, if by ever so little */
} StepDuration;

/* `given` is the file's, or NO_TIME. */
StepDuration step_duration(const Frame *frame, const Durative *action, PlanTime given);

/* A bound of the action that the duration breaks, as "(= ?duration 5)"; or NULL. The caller frees
 * it. As validators do, it allows for a hundredth of rounding. */
char *broken_duration_bound(const Frame *frame, const Durative *action, PlanTime duration);
