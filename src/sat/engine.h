/* The SAT engine: the answers that need no counting, for the tasks that can be encoded, from one
 * incremental solver.
 *
 * Constraints are assumptions, so nothing that was asked changes a later answer. A call that runs
 * out of budget keeps what it has learnt, and the same call made again goes on from there, so the
 * engine can be run in time slices. One thread uses an engine at a time. */
#pragma once

#include "analysis/analysis.h"
#include "query/listing/partial_verdicts.h"
#include "query/normal_scope.h"

typedef struct SatEngine SatEngine;

/* False, with the reason, for a task that cannot be encoded. */
MUST_CHECK bool sat_accepts(const Task *task, Constraints constraints, Error *error);
/* Borrows the analysis. Encodes nothing until it is asked something. */
SatEngine *sat_new(Analysis *analysis);
void sat_free(SatEngine *engine);

/* Takes in a plan that another engine found. */
void sat_add_plan(SatEngine *engine, const Plan *plan);

MUST_CHECK bool sat_exists(SatEngine *engine, PlanScope scope, Budget *budget, Existence *answer,
                           Error *error);
/* Whether its solver has decided anything at that horizon yet. */
bool sat_has_decided(const SatEngine *engine, uint32_t horizon);
/* As sat_exists, but it asks the solver even where a plan is in hand. */
MUST_CHECK bool sat_solve(SatEngine *engine, PlanScope scope, Budget *budget, Existence *answer,
                          Error *error);
/* Settles the wanted candidates. `known` gains what is proved, also when the budget ends. */
MUST_CHECK bool sat_settle(SatEngine *engine, const NormalScope *scope, PartialVerdicts *known,
                           Candidates wanted, Budget *budget, Error *error);
/* Settles all of `known` on the way. */
MUST_CHECK bool sat_significance(SatEngine *engine, const NormalScope *scope,
                                 PartialVerdicts *known, Budget *budget, Significance *table,
                                 Error *error);

/* Writes DIMACS whose models, over all its variables, are the plans. Needs no solver. */
MUST_CHECK bool sat_export_cnf(Analysis *analysis, uint32_t horizon, Constraints constraints,
                               Budget *budget, FILE *out, Error *error);
