/* The SAT engine: every answer that needs no counting, from one incremental solver.
 *
 * Constraints are assumptions, so nothing that was asked changes a later answer. A call that runs
 * out of budget keeps what it has learnt, and the same call made again goes on from there, so the
 * engine can be run in time slices. One thread uses an engine at a time. */
#pragma once

#include "analysis/analysis.h"
#include "query/atoms.h"

typedef struct SatEngine SatEngine;

/* Borrows the analysis. Encodes nothing until it is asked something. */
SatEngine *sat_new(Analysis *analysis);
void sat_free(SatEngine *engine);

/* The length of a shortest plan. *solvable is false only where that is proved. */
MUST_CHECK bool sat_shortest(SatEngine *engine, Budget *budget, bool *solvable, uint32_t *length,
                             Error *error);

/* The caller frees both vectors. */
typedef struct {
    bool exists;
    Plan plan;     /* a witness, if there is one */
    IdVector core; /* otherwise positions of constraints that suffice for that; not minimal */
} SatAnswer;

MUST_CHECK bool sat_exists(SatEngine *engine, uint32_t horizon, Constraints constraints,
                           Budget *budget, SatAnswer *answer, Error *error);
/* `watcher` may be NULL. */
MUST_CHECK bool sat_verdicts(SatEngine *engine, uint32_t horizon, Constraints constraints,
                             AtomKind kind, const FacetWatcher *watcher, Budget *budget,
                             Verdicts *verdicts, Error *error);
/* Fills a set of the task's operators with those that some plan uses. It is the first half of
 * sat_verdicts on untimed operators without constraints, and shares its work with that. */
MUST_CHECK bool sat_brave_operators(SatEngine *engine, uint32_t horizon, Budget *budget,
                                    Word *operators, Error *error);
/* The operators that some plan has at `step`, sorted, and whether some plan ends before it. */
MUST_CHECK bool sat_next(SatEngine *engine, uint32_t horizon, Constraints constraints,
                         uint32_t step, Budget *budget, IdVector *operators, bool *can_stop,
                         Error *error);
MUST_CHECK bool sat_significance(SatEngine *engine, uint32_t horizon, Constraints constraints,
                                 AtomKind kind, Budget *budget, Significance *table, Error *error);

/* Writes DIMACS whose models, over all its variables, are the plans. Needs no solver. */
MUST_CHECK bool sat_export_cnf(Analysis *analysis, uint32_t horizon, Constraints constraints,
                               Budget *budget, FILE *out, Error *error);
