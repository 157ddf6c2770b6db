/* How one sequence of steps becomes another by the fewest insertions and deletions, in linear space
 * (Hirschberg, CACM 1975). That number is their distance. A step NO_ID equals no other. */
#pragma once

#include "task/plan.h"

typedef enum { STEP_KEPT, STEP_DELETED, STEP_INSERTED } StepFate;

/* Positions count from 0, and are NO_ID where a sequence lacks the step. A step that only moved is
 * there twice, as deleted and as inserted, and has both positions each time. */
typedef struct {
    StepFate fate;
    uint32_t before, after;
} AlignedStep;

/* In the order of both sequences. */
typedef VECTOR(AlignedStep) Alignment;

Alignment plans_align(IdList before, IdList after);
/* The same where one step is known to be kept. */
Alignment plans_align_around(IdList before, IdList after, AlignedStep kept);

/* Steps that a plan should be near to. They need not apply. */
typedef struct {
    IdList steps;
    /* They are compared with whichever beginning of the plan is nearest, among those of at least
     * so many steps. NO_ID for the whole plan. */
    uint32_t least_beginning;
    OperatorId barred; /* from being inserted; or NO_ID */
} Sketch;

static inline Sketch sketch_of(const Plan *plan) {
    return (Sketch){steps_of(plan), NO_ID, NO_ID};
}

/* NO_ID if the sketch cannot be made into the plan. Gives how many of the plan's steps count. */
uint32_t sketch_distance(const Sketch *sketch, IdList plan, uint32_t *compared);
