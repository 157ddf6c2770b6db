/* Clauses that every plan satisfies anyway, but that the solver would be slow to learn. They
 * remove no model, and what they add is defined, so models and plans stay one to one. */
#pragma once

#include "sat/encode/cnf.h"
#include "sat/encode/encoding_task.h"

/* The mutex groups and exclusions, in the state with these facts. */
void imply_mutexes(Cnf *cnf, const EncodingTask *encoding_task, const Lit *facts);

/* Requires after each step that the steps left suffice for the landmarks left. Without it, that is
 * a pigeonhole problem which the solver refutes one ordering at a time. */
typedef struct {
    const ActionLandmarks *landmarks;
    uint32_t steps_left;
    Lit *used;     /* for each landmark, that a step so far is in it; NULL if it is not counting */
    Lit *at_least; /* for each number up to theirs, that so many landmarks are used */
} LandmarkCounter;

void landmark_counter_init(LandmarkCounter *counter, const ActionLandmarks *landmarks,
                           uint32_t horizon);
/* Takes in the next step, given the literal of each operator. */
void landmark_counter_step(LandmarkCounter *counter, Cnf *cnf, const Lit *operators);
void landmark_counter_free(LandmarkCounter *counter);
