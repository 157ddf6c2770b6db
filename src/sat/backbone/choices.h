/* Which facets can go together, from which their significance is read.
 *
 * A choice is a facet atom with a value. Each choice needs a listing of the plans that have it, but
 * the relation is symmetric, and a plan found for one choice bears on all those that it has. So
 * the listings share one table, and the later ones have little left to ask the solver. */
#pragma once

#include "sat/backbone/backbone.h"

typedef struct Choices Choices;

/* For the facets of settled verdicts. NULL if the table does not fit. */
MUST_CHECK Choices *choices_new(const PartialVerdicts *known, Budget *budget, Error *error);
void choices_free(Choices *choices);

/* Completes the table, or goes on with it. */
MUST_CHECK bool choices_settle(Choices *choices, SatContext *context, PlanScope scope,
                               Budget *budget, Error *error);
Significance choices_significance(const Choices *choices);
