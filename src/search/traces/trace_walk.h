/* Gives one plan of each Mazurkiewicz trace, which is a class of plans that differ only by swaps of
 * independent steps. It is a depth-first search with stubborn sets, sleep sets (Godefroid, 1996)
 * and the heuristics of the search by cost, and remembers no state. So it suits tasks with many
 * steps side by side and few real choices, and gives up on others. */
#pragma once

#include "base/work.h"
#include "ddnnf/cost_heuristic.h"
#include "query/normal_scope.h"
#include "search/traces/stubborn_sets.h"

typedef struct {
    Plan plan; /* the latest */
    StubbornSets sets;

    CostHeuristic *heuristic;
    Cost most;
    NormalScope *scope;
    Word *usable;
    VECTOR(struct TraceStop) stops;
    bool is_at_start;
    IdVector choices;
    StateView view;
    Word *packed;
} TraceWalk;

/* Whether a walk can take the scope: the task is STRIPS, and there are only bounds and bans. */
bool traces_suit(const NormalScope *scope);
/* Borrows the heuristic, on whose measure the scope has a bound. */
TraceWalk *trace_walk_new(CostHeuristic *heuristic, const NormalScope *scope);
/* Accepts NULL. */
void trace_walk_free(TraceWalk *walk);
/* Goes on to the next plan. False after the last one, or a failure, which loses nothing. It is
 * ERROR_REFUSED where it gives up. */
MUST_CHECK bool trace_walk_next(TraceWalk *walk, Work *work);
