/* An admissible landmark count, the cheapest heuristic, with landmarks found anew in each state by
 * back-chaining (Hoffmann, Porteous and Sebastia, JAIR 2004).
 *
 * A false goal value is a landmark, and so is a false value that every achiever of a landmark
 * needs. Of these, a fixed set is counted whose members have no achiever in common. */
#pragma once

#include "analysis/finite_domain/fd_task.h"
#include "analysis/heuristics/estimate.h"

/* A value that is a landmark in some state. */
typedef struct {
    Value value;
    uint32_t variable;
    bool is_counted, has_achiever;
    IdVector requires; /* sorted landmarks that all its achievers need */
} FactLandmark;

typedef struct {
    VECTOR(FactLandmark) landmarks; /* the goal's come first */
    uint32_t goal_count;
    IdList *gains;          /* by action: landmarks that it may achieve */
    IdList *losses;         /* by action: counted landmarks that it needs and undoes */
    uint32_t *counted_gain; /* by action: the one counted gain, or the number of landmarks */
    Arena arena;
} LandmarkCount;

LandmarkCount landmark_count_new(const FdTask *fd_task);
void landmark_count_free(LandmarkCount *landmark_count);

/* What one evaluation found, from which the successors' bounds follow. */
typedef struct {
    uint32_t *demand; /* by landmark: how many reasons there are to have it */
    uint8_t *is_open; /* by landmark: in demand and false */
    uint32_t *stack;
    Estimate bound;
} Agenda;

Agenda agenda_new(const LandmarkCount *landmark_count);
void agenda_free(Agenda *agenda);
Estimate landmark_count_evaluate(const LandmarkCount *landmark_count, const Value *values,
                                 Agenda *agenda);

/* False only if the count is no lower after the action. */
static inline bool landmark_count_may_fall(const LandmarkCount *landmark_count,
                                           const Agenda *agenda, FdOperatorId action) {
    return agenda->is_open[landmark_count->counted_gain[action]];
}

/* A bound for the state that the action leads to from the one last evaluated. */
static inline Estimate landmark_count_after(const LandmarkCount *landmark_count,
                                            const Agenda *agenda, FdOperatorId action) {
    const FactLandmark *landmarks = landmark_count->landmarks.items;
    const IdList gains = landmark_count->gains[action];
    Estimate bound = agenda->bound;
    VECTOR_EACH (gain, gains)
        bound -= agenda->is_open[*gain] & landmarks[*gain].is_counted;
    VECTOR_EACH (loss, landmark_count->losses[action]) {
        /* What the action achieves may be all that asked for the lost value. */
        uint32_t demand = agenda->demand[*loss];
        for (uint32_t i = 0; demand && i < gains.count; i++)
            if (agenda->is_open[gains.items[i]])
                VECTOR_EACH (required, landmarks[gains.items[i]].requires)
                    demand -= *required == *loss;
        bound += demand > 0;
    }
    return bound;
}
