/* Settles the open candidates of a survey, by the cheapest means first: plans from the pool, then
 * variations of those that showed something, and only then the solver, which is asked for a plan
 * with any of a batch of candidates and so refutes them together. */
#pragma once

#include "sat/backbone/survey.h"
#include "sat/engine.h"
#include "sat/solver/prover.h"

/* What the questions to one engine share. */
typedef struct {
    Prover prover;
    Pool pool;
    char activity[PROGRESS_LENGTH / 2]; /* what a survey is part of, to open its reports with */
} Workbench;

/* On success the survey also knows whether there is a plan. `watcher` may be NULL. */
MUST_CHECK bool backbone_settle(Workbench *bench, const Subject *subject, Survey *survey,
                                Scope scope, const FacetWatcher *watcher, Budget *budget,
                                Error *error);
