/* The searches from the start. The greedy ones ignore the horizon, and start again on Luby's
 * schedule. The bounded one is weighted A*, which in the end proves that there is no better plan.
 */
#pragma once

#include "search/incumbent.h"

typedef enum { RUN_LOOKAHEAD, RUN_LAMA, RUN_WIDTH, RUN_BOUNDED, RUN_COUNT } RunKind;

/* Starts as {0}. */
typedef struct {
    struct Run {
        BestFirst *search;
        uint64_t starts;
        Ticks work_left;
    } of_kind[RUN_COUNT];
    LandmarkGraph landmarks;
    bool has_landmarks;
} Runs;

/* Gives up the searches, which start again when they are next asked for. */
void runs_release(Runs *runs);
void runs_free(Runs *runs);
/* One turn of one search. */
MUST_CHECK bool runs_continue(Runs *runs, RunKind kind, Incumbent *incumbent, Budget *budget,
                              Error *error);
