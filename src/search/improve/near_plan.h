/* Plan repair towards some steps, by local search (after Fox and others, ICAPS 2006). It leaves the
 * best plan where that differs from them, follows them for a while, and then rejoins it or searches
 * for the goal. It proves nothing. */
#pragma once

#include "analysis/analysis.h"
#include "query/normal_scope.h"
#include "task/alignment.h"

/* Replaces a plan of the scope by nearer ones, until it finds no more or the budget ends. The
 * sketch has no step NO_ID. */
MUST_CHECK bool approach_sketch(Analysis *analysis, const NormalScope *scope, const Sketch *sketch,
                                Plan *plan, Budget *budget, Error *error);
