/* What a change did to the plan space: readings taken before and after it, and their difference.
 *
 * A reading never waits long. What it could not find in its time is left out of the report. It
 * holds names, so the two readings may be of different tasks. */
#pragma once

#include "command/render/page.h"

typedef struct {
    json_t *plans;  /* the count, or NULL */
    json_t *facets; /* the facet count; if it is NULL, the sets below are unknown too */
    Interner landmarks, brave;
} Reading;

/* The time for each of the count and the operators. `thorough` also compiles under --engine sat,
 * and records the brave operators. */
Reading reading_take(Space *space, Budget *budget, double seconds, bool thorough);
void reading_free(Reading *reading);

json_t *change_between(const Reading *before, const Reading *after);
/* Accepts NULL. */
void change_render(const json_t *change, Page *page);
