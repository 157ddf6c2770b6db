/* The length of a shortest plan, by trying horizons upwards from a lower bound.
 *
 * The solver alone can never prove that there is no plan of any length. So between horizons a
 * little time goes into listing the reachable states, which proves it where they are few. */
#pragma once

#include "sat/backbone/backbone.h"

/* Starts as {0}. */
typedef struct {
    uint32_t refuted; /* there is no plan with fewer steps than this */
    bool has_plan;
    uint32_t best;   /* the length of the shortest one found */
    uint32_t stride; /* how many horizons the next attempt skips */
    uint64_t bursts; /* of the prover, when that attempt began */

    Interner states; /* reachable, in the order of discovery */
    uint32_t expanded;
    bool stopped_listing; /* it met a goal state, or too many states */
    bool unsolvable;
} ShortestSearch;

MUST_CHECK bool shortest_find(ShortestSearch *search, Workbench *bench, Budget *budget,
                              bool *solvable, uint32_t *length, Error *error);
void shortest_free(ShortestSearch *search);
