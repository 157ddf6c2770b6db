/* Where the names of two tasks do not match, and why one of them refuses a plan of the other. */
#pragma once

#include "explain/plans/missing.h"

typedef enum { NAMES_OF_ACTIONS, NAMES_OF_OBJECTS } MatchedNames;

/* The names that `task` has and `other` lacks, sorted. The caller frees them. */
Strings unmatched_names(const Task *task, const Task *other, MatchedNames kind);
/* A sentence for each action of both whose parameters do not match. Both must come from PDDL. */
Strings parameter_mismatches(const Task *here, const Task *there);
/* The same for each timed event that only one has, and each action whose duration differs. */
Strings time_mismatches(const Task *here, const Task *there);

/* The steps of a plan of `from` as operators of `to`, up to the first that `to` does not have. */
Plan plan_carried_over(const Task *from, const Plan *plan, const Task *to);

/* Starts as {0}. */
typedef struct {
    uint32_t failed_step; /* 0 if every step applies */
    MissingList missing;  /* of that step, or else of the goal and the trajectory constraints */
    Place place;          /* of the step's action, if the model has it */
} PlanRefusal;

/* Why the inquiry's task does not have a plan of `from`. Of the inquiry it needs only the task, the
 * model and the budget. The caller frees `missing`, also after a failure. */
MUST_CHECK bool plan_refusal(Inquiry *inquiry, const Task *from, const Plan *plan,
                             PlanRefusal *refusal, Error *error);
