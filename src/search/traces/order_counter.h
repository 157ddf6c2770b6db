/* Counts the orders into which swaps of independent steps can bring a plan: the linear extensions
 * of a partial order. It takes away first or last steps until the rest falls apart, and remembers
 * each part (Kangas, Hankala, Niinimäki and Koivisto, IJCAI 2016). */
#pragma once

#include "base/work.h"
#include "search/traces/stubborn_sets.h"
#include "task/plan.h"

#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef struct OrderCounter OrderCounter;

OrderCounter *order_counter_new(StubbornSets *sets, const Plan *plan);
/* Accepts NULL. */
void order_counter_free(OrderCounter *counter);
/* Adds their number to the sum. If the work fails, the next call goes on from there. */
MUST_CHECK bool order_counter_run(OrderCounter *counter, mpz_t sum, Work *work);
