/* The facts and fluents of a state on which a step rests: in any state that agrees on them, it is
 * applicable too, and does the same. */
#pragma once

#include "task/task.h"

typedef struct {
    const Task *task;
    IdVector facts;   /* basic ones */
    size_t needed;    /* the first of them make conditions hold; the rest only keep things alike */
    IdVector fluents; /* may repeat */

    const Word *state;
    uint32_t *rule_of; /* by derived fact */
    IdVector derived;  /* facts whose rule is still to be looked at */
    uint32_t round, *fact_rounds, *formula_rounds;
} Support;

Support support_new(const Task *task);
void support_free(Support *support);

/* Each replaces the facts and fluents. */
void support_of_step(Support *support, OperatorId id, const Word *state);
/* Of those parts of the goal that hold. */
void support_of_goal(Support *support, const Word *state);
