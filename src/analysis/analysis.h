/* What holds of a task at any horizon and under any route. Each part is computed when it is first
 * asked for, never changes afterwards, and is shared by all engines, from any thread. A part that
 * is being computed delays only those who ask for it or for one that rests on it. */
#pragma once

#include "analysis/finite_domain/pruned_task.h"
#include "analysis/relaxed/landmarks.h"
#include "analysis/symmetry/group.h"

typedef struct Analysis Analysis;

/* Borrows the task, and does no work yet. */
Analysis *analysis_new(const Task *task);
void analysis_free(Analysis *analysis);
const Task *analysis_task(const Analysis *analysis);

/* These two are over facts and all operators, and take about as long as reading the task once. */
const SuccessorGenerator *analysis_successor_generator(Analysis *analysis);
const RelaxedTask *analysis_relaxed_task(Analysis *analysis);
/* These need no h^2 either. */
const RationalVector *analysis_fluent_domains(Analysis *analysis);
const SymmetryGroup *analysis_symmetry(Analysis *analysis);

/* These need h^2, which may take a second. Each gives NULL if the budget ends first, and the
 * next call then goes on from there. */
MUST_CHECK const Invariants *analysis_invariants(Analysis *analysis, Budget *budget, Error *error);
MUST_CHECK const ActionLandmarks *analysis_landmarks(Analysis *analysis, Budget *budget,
                                                     Error *error);
MUST_CHECK const PrunedTask *analysis_pruned_task(Analysis *analysis, Budget *budget, Error *error);

/* The invariants if they are there, and otherwise NULL. Never waits. */
const Invariants *analysis_known_invariants(const Analysis *analysis);
