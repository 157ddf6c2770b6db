/* The test that every proposal passes: the changed text is read and grounded like any task, the
 * given plans are replayed on it, and a plan is found. */
#pragma once

#include "base/text/strings.h"
#include "explain/inquiry.h"
#include "explain/repair/patch.h"
#include "read/plan/plan_file.h"

typedef enum {
    EXPECT_VALID,
    EXPECT_APPLICABLE, /* its steps can be taken; they need not reach the goal */
    EXPECT_INVALID,
    EXPECT_INAPPLICABLE,
} Expectation;

static inline bool expects_failure(Expectation expectation) {
    return expectation == EXPECT_INVALID || expectation == EXPECT_INAPPLICABLE;
}

static inline bool expectation_reads_goal(Expectation expectation) {
    return expectation == EXPECT_VALID || expectation == EXPECT_INVALID;
}

typedef struct {
    Expectation expectation;
    PlanFile file;
} GivenPlan;

/* What the model should do, beside having a plan. */
typedef struct {
    VECTOR(GivenPlan) plans;
    const char *query; /* may be NULL; that plan must satisfy it */
} Demands;

/* Whether the inquiry's task does with the plan what is expected. */
MUST_CHECK bool trial_replay(Inquiry *inquiry, const GivenPlan *plan, bool *met, Error *error);

typedef enum { TRIAL_OPEN, TRIAL_FAILED, TRIAL_PASSED } TrialOutcome;

typedef struct {
    TrialOutcome outcome;
    bool grounded;           /* the numbers below are known */
    uint32_t false_goals;    /* that grounding found out of reach */
    uint32_t dead_actions;   /* without an operator */
    uint32_t unused_actions; /* by the plan, if it was searched for */
    Strings plan;            /* if it passed */
} Trial;

/* The steps of a trial's plan, as if a file had them. A failure leaves nothing to free. */
MUST_CHECK bool trial_plan_file(const Task *task, const Strings *plan, PlanFile *file,
                                Error *error);

/* Tries the patch, or the inquiry's own task if that is NULL. It is left open when the time is up,
 * and fails only if the inquiry's budget ends. The caller frees the plan. */
MUST_CHECK bool trial_run(Inquiry *inquiry, const Demands *demands, const Patch *patch,
                          Ticks effort, Trial *trial, Error *error);
