/* The plans of least makespan, with a proof: A* over events, whose zones keep time 0 (Behrmann and
 * others, "Efficient guiding towards cost-optimality in UPPAAL", TACAS 2001).
 *
 * The temporal relaxation gives the estimates. For N plans, a sequence is dropped once N others
 * reach its state with a zone that includes its own, so loops that take no time end too. */
#pragma once

#include "search/problem.h"
#include "search/time/ranking.h"

typedef struct FastestSearch FastestSearch;

/* Borrows both. Others may add plans to the ranking, which must be of the scope, but not change how
 * many are wanted. */
FastestSearch *fastest_search_new(const SearchProblem *problem, PlanRanking *ranking);
/* Accepts NULL. */
void fastest_search_free(FastestSearch *search);
/* Adds plans to the ranking, and raises its lower bound. */
MUST_CHECK bool fastest_search_take_turn(FastestSearch *search, Budget *budget, Error *error);
