/* Counts the plans of each length in a complete search's graph.
 *
 * Round r finds, for each state near enough to the start, its plans of exactly r steps, as the sum
 * over its edges of round r - 1. Numbers are a few words that each hold fewer than 64 bits, so that
 * a state's edges add up without carries; they gain a word when they need it. */
#pragma once

#include "ddnnf/compile/graph.h"

#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef struct Tally Tally;

Tally *tally_new(const StateGraph *graph, uint32_t horizon);
void tally_free(Tally *tally);
/* Sets horizon + 1 integers. If the budget ends, the next call goes on from there. */
MUST_CHECK bool tally_run(Tally *tally, Budget *budget, mpz_t *by_length, Error *error);
