/* The length of a shortest plan, by trying horizons upwards from a lower bound.
 *
 * The solver alone can never prove that there is no plan of any length. So between horizons a
 * little time goes into listing the reachable states, which proves it where they are few. */
#pragma once

#include "analysis/breadth_first.h"
#include "sat/backbone/backbone.h"

/* Starts as {0}. */
typedef struct {
    uint32_t refuted; /* there is no plan with fewer steps than this; may be read at any time */
    bool has_plan;
    uint32_t best;     /* the length of the shortest one found */
    uint32_t horizons; /* how many the solver has refuted */
    uint32_t stride;   /* how many horizons the next attempt skips */
    uint64_t bursts;   /* of the prover, when that attempt began */

    BreadthFirst *listing;
    size_t listing_work;
    bool unsolvable;
} ShortestSearch;

/* Takes in what is proved elsewhere: no plan is shorter than `at_least`, and there is one of
 * `at_most` steps, unless that is NO_ID. */
void shortest_bound(ShortestSearch *search, uint32_t at_least, uint32_t at_most);
MUST_CHECK bool shortest_find(ShortestSearch *search, Workbench *bench, Budget *budget,
                              bool *solvable, uint32_t *length, Error *error);
void shortest_free(ShortestSearch *search);
