/* A centre, as in decoupled search (Gnad and Hoffmann, AIJ 2018): the position of a single agent,
 * such as a lift, that can go from any place to any other in one step.
 *
 * There is exactly one move from each place to each other, and it needs and does nothing else.
 * Every other operator needs one place, and stays there. So what is done at some places does not
 * depend on which others were visited in between. */
#pragma once

#include "task/task.h"

typedef struct {
    Word *places; /* facts; none if there is no centre */
    Word *moves;  /* operators */
    FactId start; /* NO_ID if there is no centre */
    FactId end;   /* the place that the goal asks for, or NO_ID */
} Centre;

/* Of a STRIPS task that has only these operators. */
Centre centre_find(const Task *task, const Word *operators);
void centre_free(Centre *centre);

static inline bool centre_exists(const Centre *centre) {
    return centre->start != NO_ID;
}
