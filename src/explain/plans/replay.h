/* Follows the steps of a plan file, and says where and why it breaks off. */
#pragma once

#include "explain/plans/interference.h"
#include "explain/plans/missing.h"
#include "read/plan/plan_file.h"

typedef struct {
    Plan plan;            /* the steps that were taken; some may be idle operators */
    Rational cost;        /* of those, with the durations that the file chose */
    uint32_t failed_step; /* 0 if every step applies */
    MissingList missing;  /* of that step, or else of the goal and the trajectory constraints */
    Interference interference; /* the first among steps that share a time, taken in line order */
} Replay;

static inline bool replay_valid(const Replay *replay) {
    return !replay->failed_step && !replay->missing.count;
}

/* A step that names no well-typed operator is ERROR_INPUT, and so are durative actions that
 * overlap. Of the inquiry it needs only the task, the model and the budget. A failure leaves
 * nothing to free. */
MUST_CHECK bool replay_file(Inquiry *inquiry, const PlanFile *file, Replay *replay, Error *error);
void replay_free(Replay *replay);
