/* Reaches the goal's facts and comparisons and the route's subgoals one after another, mostly the
 * nearest first, and each by a small search. It learns two things that FF cannot see. A goal that
 * proves out of reach moves to the front, and all starts again ("squeaky wheel", Joslin and
 * Clements, JAIR 1999), so scarce things go where they must. A goal that had to undo another comes
 * before it from then on (a reasonable order, Koehler and Hoffmann, JAIR 2000). */
#pragma once

#include "search/incumbent.h"

/* Starts as {incumbent}. */
typedef struct {
    Incumbent *incumbent;
    IdVector order; /* positions among the goal's literals, its formulas, and the subgoals */
    size_t reached, promoted; /* the first so many of them */
    IdVector *earlier;        /* by goal: those that should come before it */
    bool takes_nearest;
    Walk walk;
    Plan found;
    uint64_t starts;
} GoalAgenda;

void agenda_free(GoalAgenda *agenda);
/* Searches for the next goal. */
MUST_CHECK bool agenda_follow(GoalAgenda *agenda, Budget *budget, Error *error);
