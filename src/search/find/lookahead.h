/* Carries out as much of a relaxed plan as really works (Vidal, ICAPS 2004). On many tasks a few
 * such paths reach the goal, where a search would evaluate a state for each step. A
 * step that is there for an inequality is repeated until that holds. */
#pragma once

#include "search/walk.h"

/* Extends the walk by steps of the plan that the tools' FF holds, to at most `most_steps` in all,
 * and tries to undo none of the facts `kept`. */
void look_ahead(Walk *walk, IdList kept, size_t most_steps);
