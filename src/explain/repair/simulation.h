/* Replays a plan on the lifted model with some edits made, without grounding anything.
 *
 * This is the cheap filter on candidate repairs (Lin, Grastien and Bercher, "Towards Automated
 * Modeling Assistance", AAAI 2023). It goes on past a false precondition, so that it can count the
 * flaws. It takes numeric conditions to hold, and ignores trajectory constraints, durations and
 * interference: trial.h decides.
 */
#pragma once

#include "explain/repair/edit.h"

typedef struct {
    uint32_t action;
    IdVector arguments;
    EventKind kind; /* a whole durative action is its start and then its end */
    bool is_tied;   /* the next one is at the same instant */
} LiftedStep;

typedef VECTOR(LiftedStep) LiftedPlan;

typedef struct {
    size_t flaws;       /* false conjuncts of preconditions and of the goal */
    size_t steps_taken; /* begun without a flaw */
    size_t wasted;      /* the adds and deletes that found their work done */
    bool gave_up;       /* a condition was too much for it, so the counts say nothing */
} Simulated;

typedef struct Simulator Simulator;

/* `actions` has the literals of each action. Both are borrowed. */
Simulator *simulator_new(const Model *model, const LiftedLiterals *actions);
void simulator_free(Simulator *simulator);

/* Stops once there are more than `most_flaws`. */
Simulated simulate(Simulator *simulator, const LiftedPlan *plan, bool to_goal, EditSet edits,
                   size_t most_flaws);

/* The facts of :init, in order, and then those that runs without edits have read or written. Each
 * key is a predicate and its objects. */
const Interner *simulator_facts(const Simulator *simulator);
