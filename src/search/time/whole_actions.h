/* The task with one action at a time, where the searches of search/find/ are at their best. Each
 * start that lends nothing takes in its end (Coles, Coles, Fox and Long, "Extending the use of
 * inference in temporal planning as forwards search", ICAPS 2009), and there are no times.
 *
 * It keeps only the bans of the scope and the literals of an end's condition. So its plan is a
 * guess, and that it has none proves nothing. */
#pragma once

#include "search/time/timed_walk.h"

typedef struct WholeActions WholeActions;

/* From the end of the walk. */
WholeActions *whole_actions_new(const TimedWalk *timed);
/* Accepts NULL. */
void whole_actions_free(WholeActions *whole);

/* Once it can do no more, *steps is its plan, which may be empty, for timed_walk_act. Until then it
 * is NULL. */
MUST_CHECK bool whole_actions_take_turn(WholeActions *whole, const Plan **steps, Budget *budget,
                                        Error *error);
