/* Refutes candidates in bulk, by bounds that hold for all plans. What takes a bound of its own for
 * each candidate is left to a planner for the narrowed route. */
#pragma once

#include "search/settle/tracker.h"

/* By the prefix, the bans, the operators ruled out, and h^max from the end of the prefix. */
void refute_unreachable(VerdictTracker *tracker, const Walk *prefix);
