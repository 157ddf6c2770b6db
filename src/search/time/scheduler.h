/* Finds a plan of a task with time, and then ever faster ones.
 *
 * Timed searches with random strategies take turns on Luby's schedule. Once there is a plan, each
 * starts from what is left of it when some actions are taken out (Schrimpf and others, "Record
 * breaking optimization results using the ruin and recreate principle", 2000). A result counts only
 * once its events, sorted by time, are a plan of the scope with exact zones. It proves nothing. */
#pragma once

#include "search/problem.h"

typedef struct Scheduler Scheduler;

/* Borrows the search problem. */
Scheduler *scheduler_new(const SearchProblem *problem);
/* Accepts NULL. */
void scheduler_free(Scheduler *scheduler);
/* Gives up the search at hand, and keeps the plans. */
void scheduler_release(Scheduler *scheduler);

MUST_CHECK bool scheduler_take_turn(Scheduler *scheduler, Budget *budget, Error *error);
/* Takes in a plan that was found otherwise, and lets its actions start as early as they can. It
 * need not be in the scope. */
void scheduler_offer(Scheduler *scheduler, const Plan *plan);
/* The fastest plan of the scope so far, and of those the shortest; or NULL. */
const Plan *scheduler_best(const Scheduler *scheduler);
/* While it has no plan: false once it is unlikely to find one. */
bool scheduler_is_hopeful(const Scheduler *scheduler);
