/* Sifts edits by what they do to the given plans, before any is grounded. */
#pragma once

#include "explain/repair/simulation.h"
#include "explain/repair/statistics.h"
#include "explain/repair/trial.h"

typedef struct {
    Expectation expectation;
    LiftedPlan steps;
    Simulated unedited;
} ScreenedPlan;

typedef struct {
    Simulator *simulator;
    VECTOR(ScreenedPlan) plans; /* those on which the simulation agrees with the exact replay */
    size_t unmet;               /* the given plans that do not do what is expected */
    size_t flaws; /* without edits: of plans that should work, and one for each other */
} Screening;

/* A step that names no operator is ERROR_INPUT. The caller frees the screening even then. */
MUST_CHECK bool screening_init(Screening *screening, Inquiry *inquiry, const ModelStatistics *stats,
                               const Demands *demands, Error *error);
void screening_free(Screening *screening);

/* What edits do to the plans. */
typedef struct {
    size_t flaws;    /* that are left */
    double wasted;   /* how many more effects of the plans that should work are wasted */
    bool bars_early; /* steps that should not be possible fail before the last of them */
} Screened;

/* Whether the edits leave at most `most_flaws`, and spoil no plan. Only then is the result whole.
 */
bool screening_passes(Screening *screening, EditSet edits, size_t most_flaws, Screened *result);

/* A step that names no operator is ERROR_INPUT. The caller frees the steps even then. */
MUST_CHECK bool lifted_plan_resolve(const Task *task, const PlanFile *file, LiftedPlan *steps,
                                    Error *error);
void lifted_plan_free(LiftedPlan *steps);
