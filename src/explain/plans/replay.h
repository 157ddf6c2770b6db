/* Follows a given sequence of steps, and says what is missing where it breaks off. */
#pragma once

#include "explain/inquiry.h"
#include "explain/remark.h"
#include "read/plan/plan_file.h"

typedef struct {
    char *text;
    uint32_t step;      /* the last one that made it false; 0 if it has not been true */
    OperatorId by;      /* the operator of that step */
    bool is_static;     /* no action changes it */
    bool is_constraint; /* a trajectory constraint, which `step` broke for good if it is not 0 */
    char *detail;       /* the values that it reads, or a sentence in place of the usual; or NULL */
    bool is_sentence;
} Missing;

typedef VECTOR(Missing) MissingList;

void missing_free(MissingList *missing);
/* A sentence about it, which the caller frees. */
char *missing_sentence(const Task *task, const Missing *missing);

/* The false preconditions of one operator after a sequence of applicable steps. Grounding may have
 * removed the operator, unless the task has no model. */
MUST_CHECK bool missing_preconditions(Inquiry *inquiry, const Plan *steps, const AtomSet *op,
                                      MissingList *missing, Error *error);

/* The first idle operator that the pattern matches, or NULL. */
const AtomName *idle_match(const Task *task, const AtomSet *pattern);

/* Steps are numbered as in the file. */
typedef struct {
    Plan plan;            /* the steps that were taken, without the idle ones */
    IdVector idle_steps;  /* applicable, but dropped from the task */
    uint32_t failed_step; /* 0 if every step applies */
    MissingList missing;  /* of that step, or else of the goal and the trajectory constraints */
} Replay;

static inline bool replay_valid(const Replay *replay) {
    return !replay->failed_step && !replay->missing.count;
}

/* A step that names no well-typed operator is ERROR_INPUT, and so are durative actions that
 * overlap. Of the inquiry it needs only the task, the model and the budget. A failure leaves
 * nothing to free. */
MUST_CHECK bool replay_file(Inquiry *inquiry, const PlanFile *file, Replay *replay, Error *error);
void replay_free(Replay *replay);
