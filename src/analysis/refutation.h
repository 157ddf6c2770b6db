/* Proofs without search, from mutexes and h^max. They also work on tasks whose states are too many
 * to visit. Finding no proof shows nothing. */
#pragma once

#include "analysis/analysis.h"
#include "analysis/relaxed/hmax.h"
#include "analysis/scoped_task.h"

/* Whether the condition needs two facts that exclude each other, or is plainly false. */
bool refute_condition(const Invariants *invariants, const Condition *condition);

/* h^max from the state, without the banned operators and, unless that is NULL, those outside
 * `usable`. The caller frees it. */
HMax scoped_hmax(const ScopedTask *scoped, const RelaxedTask *relaxed, const Word *usable,
                 const Word *state);

/* Whether it is proved that no sequence of steps which keeps the scope's conjuncts, however long,
 * ends in a state with the goal. That may be another than the task's. */
MUST_CHECK bool refute_goal(Analysis *analysis, const ScopedTask *scoped, const Condition *goal,
                            Budget *budget, bool *refuted, Error *error);
