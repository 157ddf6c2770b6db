/* Prices many choices with one A* search for each measure, which shares its states and estimates
 * among them.
 *
 * It does not see that a scope is loopless. A call that is stopped keeps its work. */
#pragma once

#include "analysis/analysis.h"
#include "analysis/price.h"
#include "base/work.h"
#include "query/normal_scope.h"

typedef struct Pricer Pricer;

/* Borrows the analysis, and does no work yet. */
Pricer *pricer_new(Analysis *analysis);
/* Accepts NULL. */
void pricer_free(Pricer *pricer);

/* The plans of a scope that begin with some steps, by one measure. */
typedef struct {
    const NormalScope *scope;
    Measure measure;
    Plan *steps;
} Beginning;

/* Takes in that none of those plans is better. */
bool pricer_note(Pricer *pricer, Beginning beginning, Cost at_least, Work *work);
/* Works until the bounds on the best of them meet. If that takes a plan which beats the upper
 * bound, the steps are lengthened to it.
 *
 * Each search raises the estimates of the states that it has met, and ends at any state from which
 * an earlier one found the way (Multipath Adaptive A*: Hernández, Baier and Asín, ICAPS 2014). */
bool pricer_complete(Pricer *pricer, Beginning beginning, Price *price, Work *work);

/* Grows a search from the start, past the best plan, by a part of its size. least[o] is then the
 * best of its plans with operator o, and it has every plan that is better than *frontier. */
MUST_CHECK bool pricer_survey(Pricer *pricer, const NormalScope *scope, Measure measure,
                              Cost *least, Cost *frontier, Work *work);
