/* Lazy greedy search over timed walks, with preferred steps, lookahead and novelty, as in
 * search/find/best_first.h. It leaves out most overlaps that no action needs, so it proves nothing.
 */
#pragma once

#include "search/find/best_first.h"
#include "search/time/timed_walk.h"

typedef struct {
    double thrift;      /* what an action's duration weighs, against the time at which it is done */
    double step_weight; /* what it weighs besides, in average durations */
    double noise;       /* each weight is raised by up to this part */
    uint32_t lookahead; /* its most steps */
    bool long_loans;    /* an action that lends weighs less, the longer it is */
    bool tops_up;       /* see timed_look_ahead */
    bool novelty;
} TimedStrategy;

typedef struct TimedSearch TimedSearch;

/* From the end of the walk, which it borrows and moves about. */
TimedSearch *timed_search_new(TimedWalk *timed, TimedStrategy strategy);
/* Accepts NULL. */
void timed_search_free(TimedSearch *search);
/* After SEARCH_FOUND, the walk is a plan. */
SearchOutcome timed_search_run(TimedSearch *search, Ticks work, Budget *budget, Error *error);
