/* What does not fit in a sequence of steps that has no schedule, or too long a one: the durations
 * and timed literals on a negative cycle of its temporal network, in a modeller's words. */
#pragma once

#include "explain/repair/repair.h"
#include "task/time/schedule.h"

/* Starts as {0}. */
typedef struct {
    Plan plan;
    char *clause;             /* "(climb) takes 4, and (light) lasts only 3"; or NULL */
    VECTOR(Suspect) suspects; /* the numbers in it, each with what it says; the limits first */
} Misfit;

/* Fills in the rest for its plan, which has these bounds in `untimed`. That is the model's task
 * with TIMES_IGNORED. */
void misfit_describe(const Model *model, const Task *untimed, const TimeBounds *bounds,
                     Misfit *misfit);
void misfit_free(Misfit *misfit);
