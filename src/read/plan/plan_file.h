/* Plan files as planners write them: one step after another, with or without step numbers,
 * timestamps, durations, brackets and comments. Nothing here knows the task. */
#pragma once

#include "read/source.h"

typedef struct {
    char *text; /* as in AtomName.text: "(stack a b)" */
    Place place;
} PlanStep;

typedef struct {
    Source *source;
    VECTOR(PlanStep) steps;
} PlanFile;

/* On ERROR_INPUT the message starts FILE:LINE:COLUMN:. A failure leaves nothing to free. */
MUST_CHECK bool plan_file_read(const char *path, PlanFile *plan, Error *error);
/* The same for a text that is already read, which it takes over. */
MUST_CHECK bool plan_file_parse(Source *source, PlanFile *plan, Error *error);
void plan_file_free(PlanFile *plan);
