/* Checks the time stamps and durations that a plan file gives to durative actions. */
#pragma once

#include "explain/model/evaluate.h"
#include "read/plan/plan_file.h"

/* The first step that starts before the one before it has ended, or NULL. */
const PlanStep *first_overlap(const PlanFile *file);

/* A bound of the action that the duration breaks in the frame's state, as "(= ?duration 5)"; or
 * NULL. The caller frees it. As validators do, it allows for a hundredth of rounding. */
char *broken_duration_bound(const Frame *frame, const Durative *action, PlanTime duration);
