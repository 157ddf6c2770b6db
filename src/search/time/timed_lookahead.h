/* As search/find/lookahead.h, with whole actions that must fit in time (Vidal, "YAHSP2", IPC 2011).
 */
#pragma once

#include "search/time/timed_walk.h"

/* Extends the walk by at most so many steps of the relaxed plan, which it uses up. With `tops_up`,
 * what a step has used up is refilled at once where that does no harm. */
void timed_look_ahead(TimedWalk *timed, uint32_t most_steps, bool tops_up);
