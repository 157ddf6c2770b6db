/* Follows the steps of a plan file, and says where and why it breaks off.
 *
 * With times, that is by PDDL 2.1 (Fox and Long, JAIR 2003): the events of one instant must not
 * interfere, and over-all conditions hold between instants. This allows more than the task's
 * operators do, so an event that lacks only its turn is taken all the same. */
#pragma once

#include "explain/plans/interference.h"
#include "explain/plans/missing.h"

/* Whether the events that were taken are steps of the space, and if not, why not. */
typedef enum {
    FIT_YES,
    FIT_UNDECIDED,
    FIT_SIMULTANEOUS, /* some must happen at one instant */
    FIT_SELF_OVERLAP, /* an operator starts while it is running */
    FIT_ROUNDED,      /* that, or their order needs durations that are a little off */
    FIT_OVERLAP,      /* actions overlap, and the task takes them one at a time */
} ReplayFit;

typedef struct {
    Plan plan;            /* the events that were taken; some may be idle operators */
    PlanEvents events;    /* the same as the file has them, and then those that were not reached */
    Rational cost;        /* of the former, with the durations that the file chose */
    Rational makespan;    /* the file's own; undefined if it gives no times */
    uint32_t failed_step; /* of the file; 0 if every step applies */
    PlanEvent failure;    /* the event of that step; EVENT_WHOLE for an over-all condition */
    MissingList missing;  /* of that step, or else of the goal and the trajectory constraints */
    /* The first among events that share a time. Unless actions may overlap, that is no failure, and
     * they are taken in the order of their lines. */
    Interference interference;
    bool is_rounded; /* some duration is a little outside its bounds */
    ReplayFit fit;   /* see replay_fit */
} Replay;

static inline bool replay_valid(const Replay *replay) {
    return !replay->failed_step && !replay->missing.count;
}

/* A step that names no well-typed operator is ERROR_INPUT, and so is a plan that gets no verdict.
 * Of the inquiry it needs only the task, the model and the budget. A failure leaves nothing to
 * free, and `fit` then says whether it was for overlap under --sequential. */
MUST_CHECK bool replay_file(Inquiry *inquiry, const PlanFile *file, Replay *replay, Error *error);
/* Where no step has failed, settles `fit`, for which it may reorder the events of each instant. */
MUST_CHECK bool replay_fit(const Inquiry *inquiry, Replay *replay, Error *error);
/* The file's own, or if it gives no times, that of its events. The plan must be valid. */
Rational replay_makespan(const Task *task, const Replay *replay);
/* The plan's events. Unless it is valid, they stop at the last that the file has. */
IdList replay_steps(const Replay *replay);
/* Why the events are no steps of the space, as a clause; NULL for FIT_YES. */
const char *replay_misfit(ReplayFit fit);
void replay_free(Replay *replay);
