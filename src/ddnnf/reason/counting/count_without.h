/* The number of plans that lack an untimed atom, for up to eight atoms in each pass.
 *
 * Numbers are held as digits with a few spare bits, so that a node adds up all its edges in vector
 * registers and carries only once. */
#pragma once

#include "ddnnf/reason/graph/events.h"

#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

/* `counts` has an initialised integer for each atom of the events. `all_plans` is the graph's
 * count. */
MUST_CHECK bool count_without(const Events *events, const mpz_t all_plans, mpz_t *counts,
                              Work *work);
