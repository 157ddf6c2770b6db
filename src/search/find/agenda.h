/* Reaches the goal's facts and comparisons and the route's subgoals one after another, mostly the
 * nearest first, and each by a small search. It learns two things that FF cannot see. A goal that
 * proves out of reach moves to the front, and all starts again ("squeaky wheel", Joslin and
 * Clements, JAIR 1999), so scarce things go where they must. A goal that had to undo another comes
 * before it from then on (a reasonable order, Koehler and Hoffmann, JAIR 2000).
 *
 * The searches are by FF, or by width as in serialised IW (Lipovetzky and Geffner, ECAI 2012),
 * which gets much further where a relaxed plan is dear. If width search cannot add a goal to the
 * others, it seeks that one alone, and leaves those that it undoes for later. */
#pragma once

#include "search/incumbent.h"

/* Starts as {incumbent, by_width}. */
typedef struct {
    Incumbent *incumbent;
    bool by_width;
    IdVector order; /* positions among the goal's literals, its formulas, and the subgoals */
    size_t reached, promoted; /* the first so many of them */
    size_t setbacks;          /* the goals that were sought alone since the start */
    IdVector *earlier;        /* by goal: those that should come before it */
    bool takes_nearest;
    Walk walk;
    Plan found;
    uint64_t starts;
} GoalAgenda;

void agenda_free(GoalAgenda *agenda);
/* Searches for the next goal. */
MUST_CHECK bool agenda_follow(GoalAgenda *agenda, Budget *budget, Error *error);
