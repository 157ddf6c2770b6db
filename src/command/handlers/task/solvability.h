/* What matters most about a task after an edit: whether it has a plan, and how short and how cheap
 * one can be. The horizon, the route and a cost bound play no part. */
#pragma once

#include "command/call.h"

/* An object with those of `solvable`, `shortest` and `cheapest` that the effort proves. */
json_t *json_solvability(const Call *call, Ticks effort);

/* One short line about the `before` and `after` of a result, which the caller frees. */
char *solvability_headline(const json_t *result, bool unicode);
