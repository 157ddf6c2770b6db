/* A walk in the task without its zones, whose events get their times from a timeline instead. So
 * one action at a time can be added, and they still run side by side. */
#pragma once

#include "search/time/timed_relaxation.h"
#include "search/walk.h"

typedef struct {
    Task untimed;
    SearchProblem problem; /* in that task */
    TimedRelaxation *graph;
    Word *ordered; /* the operators whose order matters to the scope */
    Walk walk;
    Timeline timeline;
    Instant limit; /* on the makespan */
    IdVector open; /* for timed_walk_close */
} TimedWalk;

/* Without steps and without a limit. Borrows the search problem. */
TimedWalk *timed_walk_new(const SearchProblem *problem);
void timed_walk_free(TimedWalk *timed);

void timed_walk_truncate(TimedWalk *timed, size_t count);
/* Makes the walk these events, as far as they are possible, and tells whether that is all. */
bool timed_walk_set(TimedWalk *timed, IdList events);
/* Adds the event, and after a start that lends nothing its end, if that applies. It is refused if
 * timed_walk_close would then fail. With `waits`, timed events come first as long as it is. */
bool timed_walk_act(TimedWalk *timed, OperatorId op, bool waits);
/* Adds the ends of the running actions and the remaining timed events, as far as they apply. False
 * if one has no time, or the limit is passed. */
bool timed_walk_close(TimedWalk *timed);
