/* Finds a plan of one search problem, shortens it, and proves what it can about the least length.
 *
 * No one method suits all tasks, so several take turns, and each goes on where it stopped. They
 * look for a plan of any length first: a plan that is too long is the best start for a short one.
 */
#pragma once

#include "search/incumbent.h"
#include "search/time/scheduler.h"

typedef struct Planner Planner;

/* Borrows the search problem. */
Planner *planner_new(const SearchProblem *problem);
/* Accepts NULL. */
void planner_free(Planner *planner);
Incumbent *planner_incumbent(Planner *planner);
/* The task must have time. */
Scheduler *planner_scheduler(Planner *planner);
/* Frees the searches and the graph, and keeps what they found. */
void planner_release(Planner *planner);

/* Works until planner_is_done, or for about `work`. With none it only tries the known plans. */
MUST_CHECK bool planner_run(Planner *planner, uint32_t enough, Ticks work, Budget *budget,
                            Error *error);
/* Hands its best plan to the pool of the tools. */
void planner_publish(Planner *planner);
/* Whether it has a plan of at most `enough` steps within the horizon, or can do no better. */
bool planner_is_done(const Planner *planner, uint32_t enough);
