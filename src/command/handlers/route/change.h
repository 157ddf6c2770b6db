/* What a change did to the plan space: snapshots taken before and after it, and their difference.
 *
 * A snapshot never waits long. What it could not find in its time is left out of the report. It
 * holds names, so the two snapshots may be of different tasks. */
#pragma once

#include "command/render/page.h"

typedef struct {
    json_t *plans;  /* the count, or NULL */
    json_t *facets; /* the facet count; if it is NULL, the sets below are unknown too */
    Interner landmarks, brave;
} Snapshot;

/* The effort is for each of the count and the operators. `thorough` always waits for the count,
 * and records the brave operators. */
Snapshot snapshot_take(Space *space, Budget *budget, Ticks effort, bool thorough);
void snapshot_free(Snapshot *snapshot);

json_t *change_between(const Snapshot *before, const Snapshot *after);
/* Accepts NULL. */
void change_render(const json_t *change, Page *page);
