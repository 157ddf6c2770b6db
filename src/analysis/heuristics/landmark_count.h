/* An admissible landmark count, the cheapest heuristic, with landmarks found anew in each state by
 * back-chaining (Hoffmann, Porteous and Sebastia, JAIR 2004).
 *
 * A false goal value is a landmark, and so is a false value that every achiever of a landmark
 * needs. Of these, a fixed set is counted whose members have no achiever in common.
 *
 * Orders between values of one variable show which must be achieved once more: one that holds too
 * early, and one of each cycle (Buechner, Keller and Helmert, ICAPS 2021). */
#pragma once

#include "analysis/finite_domain/fd_task.h"
#include "analysis/finite_domain/state_lanes.h"
#include "analysis/heuristics/estimate.h"

/* A value that is a landmark in some state. */
typedef struct {
    Value value;
    bool is_counted, has_achiever;
    IdVector requires; /* sorted landmarks that all its achievers need */
} FactLandmark;

/* A counted landmark that an action needs and undoes. */
typedef struct {
    uint32_t landmark;
    uint32_t used_for; /* the one that requires it and that the action may achieve */
} LandmarkLoss;

/* While `goal` and `means` are open, `later` must be achieved after a state with `earlier`: the
 * goal needs both the means and `later`, and the means needs `earlier`. All are landmarks. */
typedef struct {
    uint32_t variable; /* of `earlier` and `later` */
    uint32_t earlier, later, means, goal;
} ValueOrder;

/* Where a landmark is asked for and there is none, the number of landmarks stands in. */
typedef struct {
    VECTOR(FactLandmark) landmarks; /* the goal's come first */
    uint32_t goal_count;
    uint32_t *gains;      /* by action: the one counted landmark that it may achieve */
    uint32_t *first_loss; /* by action, and one more */
    VECTOR(LandmarkLoss) losses;
    VECTOR(ValueOrder) orders; /* by variable */
} LandmarkCount;

LandmarkCount landmark_count_new(const FdTask *fd_task);
void landmark_count_free(LandmarkCount *landmark_count);

/* The lanes in which there are at least one and at least two reasons to have a landmark, and those
 * of the first in which it is false. */
typedef struct {
    Lanes wanted, wanted_twice, open;
    Lanes too_early; /* an order puts it after another */
    Lanes cyclic;    /* and that goes back to a cycle */
    Lanes behind_cyclic;
} Demand;

/* By landmark. The caller frees it. */
Demand *landmark_demands_new(const LandmarkCount *landmark_count);
/* Writes each lane's count, and the demands, from which the successors' counts follow. */
void landmark_count_evaluate(const LandmarkCount *landmark_count, const StateLanes *states,
                             Demand *demands, Estimate counts[LANE_COUNT]);

/* Keeps the lanes in which the action may lower the count if they are in `must_fall`, and need not
 * raise it if they are in `must_not_rise`. */
static inline void landmark_count_filter(const LandmarkCount *landmark_count, const Demand *demands,
                                         FdOperatorId action, const Lanes *must_fall,
                                         const Lanes *must_not_rise, Lanes *lanes) {
    const Demand *gain = &demands[landmark_count->gains[action]];
    const Lanes gained = gain->open & (~gain->too_early | gain->cyclic);
    Lanes lost = {0};
    for (uint32_t i = landmark_count->first_loss[action];
         i < landmark_count->first_loss[action + 1]; i++) {
        const LandmarkLoss loss = landmark_count->losses.items[i];
        const Demand *demand = &demands[loss.landmark];
        lost |= (demand->wanted_twice | (demand->wanted & ~demands[loss.used_for].open)) &
                ~demand->too_early;
    }
    *lanes &= ~(*must_fall & (lost | ~gained)) & ~(*must_not_rise & lost & ~gained);
}
