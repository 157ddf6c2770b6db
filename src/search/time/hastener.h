/* The fastest plans of one search problem, from two sides: the scheduler lowers the makespan, and
 * the exact search raises the bound on it. Until there is a plan, the planner looks for one too. */
#pragma once

#include "search/planner.h"
#include "search/time/ranking.h"

typedef struct Hastener Hastener;

/* Borrows the planner. */
Hastener *hastener_new(Planner *planner);
/* These two accept NULL. The second frees the exact search, and keeps what it has proved. */
void hastener_free(Hastener *hastener);
void hastener_release(Hastener *hastener);

/* As search_fastest. */
MUST_CHECK bool hastener_run(Hastener *hastener, PlanRanking *ranking, Budget *budget,
                             Error *error);
