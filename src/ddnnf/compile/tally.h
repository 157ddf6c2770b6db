/* Counts the plans of each length in a complete search's graph, by way of its circuit. */
#pragma once

#include "ddnnf/compile/graph.h"
#include "ddnnf/planset.h"

typedef struct Tally Tally;

Tally *tally_new(const StateGraph *graph, uint32_t horizon);
void tally_free(Tally *tally);
/* Sets horizon + 1 integers. If the budget ends, the next call goes on from there. */
MUST_CHECK bool tally_run(Tally *tally, Budget *budget, mpz_t *by_length, Error *error);
