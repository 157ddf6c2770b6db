/* A walk through a set's graph that can tell whether it has been somewhere before.
 *
 * Its place is its node in the graph without symmetry reduction. That graph is used if it is small.
 * Otherwise one node stands for many places, and the trail follows the real states to tell them
 * apart. */
#pragma once

#include "ddnnf/reason/plans/walker.h"
#include "ddnnf/reason/set.h"

typedef struct {
    Walker walker;
    PlanSet *concrete;   /* the set whose graph it walks, if that has a real state at each node */
    VECTOR(Word) states; /* after each step; empty where they are not needed */
    Interner state_ids, places;
    IdVector key;
} PlanTrail;

/* At the start of a set that is not empty, and which it borrows. It is to be freed even after a
 * failure. */
MUST_CHECK bool trail_init(PlanTrail *trail, PlanSet *set, bool with_states, Work *work);
void trail_free(PlanTrail *trail);
/* As walker_take. walker_back takes a step back. */
void trail_take(PlanTrail *trail, size_t choice);

/* Both number from 0. Walks of one length that end in one place have the same continuations. */
uint32_t trail_place(PlanTrail *trail);
uint32_t trail_state(PlanTrail *trail);
