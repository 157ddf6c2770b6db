/* Plans as planners print them: with or without step numbers, time stamps, durations, brackets and
 * comments, alone in a file or amid a planner's other output.
 *
 * No planner is known by name. A plan is found by the lines that name an action of the task, and
 * takes in every line between them and every neighbour of the same form, so that a misspelt step
 * is never taken for other output. Whether the steps exist is not checked here. */
#pragma once

#include "read/plan/steps.h"

typedef struct {
    Source *source;
    PlanSteps steps;        /* in the order of their time stamps */
    uint32_t number, count; /* which of the file's plans this is, from 1, and how many it has */
    bool amid_other_text;
    bool is_timed;     /* otherwise what stands before a step only counts the steps */
    bool lists_events; /* it has an end or a timed event, so `(a)` is a start alone */
} PlanFile;

/* Takes plan `number` of the file. With 0 it takes the first of a numbered list, and otherwise the
 * last, which is a planner's best. On ERROR_INPUT the message starts FILE:LINE:COLUMN:. A failure
 * leaves nothing to free. */
MUST_CHECK bool plan_file_load(const Task *task, const char *path, uint32_t number, PlanFile *plan,
                               Error *error);
/* The same for a text that is already read, which it takes over. */
MUST_CHECK bool plan_file_find(const Task *task, Source *source, uint32_t number, PlanFile *plan,
                               Error *error);
void plan_file_free(PlanFile *plan);

/* Sets ERROR_INPUT, with the first line of `problem` at the step's place, and returns false. */
bool plan_step_refuse(const PlanStep *step, const char *problem, Error *error);
