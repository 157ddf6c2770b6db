/* The results of command/inspect.h as prose for a pane. They take no engine, so they are there at
 * once whatever the worker is doing. While the position has no task, nothing is written. */
#pragma once

#include "tui/jobs/schedule.h"
#include "tui/widgets/draw.h"

/* Prose for a pane. */
typedef struct {
    const Position *position;
    Rect area;
    Text prose;
} Description;

/* Begins a line with a label, to which its continuations are indented. */
void describe_label(Description *description, const char *label);
/* Such a line with the first few names other than `except`, and how many more there are. */
void describe_names(Description *description, const char *label, const json_t *names,
                    const char *except);

/* An operator's preconditions and effects, or the operators that touch a fact. The atom may have a
 * step; for a name that is no atom of the task nothing is written. */
void describe_atom(Description *description, bool fact, const char *atom);
/* The state after that many of the plan's steps, by object. If some of it passes the filter, only
 * that. */
void describe_state(Description *description, Schedule *schedule, const Plan *plan, size_t steps,
                    const char *filter);

/* Draws it from line *top on, and frees it. */
void description_draw(Description *description, int *top);
