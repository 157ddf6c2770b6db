/* Checks the time stamps and durations that a plan file gives to durative actions. Each frame is an
 * action's, bound, with the state before its step. */
#pragma once

#include "explain/model/evaluate.h"
#include "read/plan/plan_file.h"

/* What is closer than this is one instant. */
enum { TIME_ROUNDING = TIME_SCALE / 1000000 };

typedef struct {
    PlanTime
        least; /* the file's duration or else the model's; the lesser, if one rounds the other */
    Rational extra; /* by how much the file chose it longer than the task's operator lasts */
} StepDuration;

/* `given` is the file's, or NO_TIME. */
StepDuration step_duration(const Frame *frame, const Durative *action, PlanTime given);

/* A bound of the action that the duration breaks, as "(= ?duration 5)"; or NULL. The caller frees
 * it. As validators do, it allows for a hundredth of rounding. */
char *broken_duration_bound(const Frame *frame, const Durative *action, PlanTime duration);
