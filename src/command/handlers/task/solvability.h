/* What matters most about a task: whether it has a plan, and how short and how cheap one can be.
 * The horizon and a cost bound play no part. */
#pragma once

#include "command/call.h"

/* Each sets those of the keys `solvable`, `shortest` and `cheapest` that it proves. Without costs,
 * the last comes with the shortest length. */
typedef bool KeyProver(const Call *call, Constraints constraints, Budget *budget, json_t *proved,
                       Error *error);
KeyProver prove_solvable, prove_shortest, prove_cheapest;

/* An object with those keys, as far as the effort proves them for the task without its route. */
json_t *json_solvability(const Call *call, Ticks effort);

/* One short line about the `before` and `after` of a result, which the caller frees. */
char *solvability_headline(const json_t *result, bool unicode);
