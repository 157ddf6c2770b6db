/* What holds of a task at any horizon and under any route. Each part is computed when it is first
 * asked for, never changes afterwards, and is shared by all engines, from any thread. */
#pragma once

#include "analysis/mutexes/invariants.h"

typedef struct Analysis Analysis;

/* Borrows the task, and does no work yet. */
Analysis *analysis_new(const Task *task);
void analysis_free(Analysis *analysis);
const Task *analysis_task(const Analysis *analysis);

/* Each gives a part that lives as long as the analysis, or NULL if the budget ends first. */

MUST_CHECK const Invariants *analysis_invariants(Analysis *analysis, Budget *budget, Error *error);

/* For an engine, which is only made once the invariants are there. */
const Invariants *analysis_known_invariants(const Analysis *analysis);
