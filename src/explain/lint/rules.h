/* The checks behind lint that read the lifted model. */
#pragma once

#include "explain/lint/findings.h"
#include "explain/lint/sample.h"

/* Predicates, parameters, objects and types that are declared to no purpose. */
void lint_declarations(const Model *model, const Task *task, bool unsolvable, Findings *findings);
/* The parameters alone, which need no problem. */
void lint_parameters(const Model *model, Findings *findings);
/* Facts that an action needs and keeps, though it adds what should take their place. */
MUST_CHECK bool lint_deletes(const Model *model, Budget *budget, Findings *findings, Error *error);
/* Positions and resources that an action deletes, though it does not require them. */
MUST_CHECK bool lint_unrequired(Inquiry *inquiry, const StateSample *sample, Findings *findings,
                                Error *error);
/* Effects that undo themselves. */
void lint_add_and_delete(const Model *model, Findings *findings);
/* Levels and numbers that one action counts the other way than its siblings. */
MUST_CHECK bool lint_directions(const Model *model, Budget *budget, Findings *findings,
                                Error *error);
/* The one action without a cost. */
void lint_missing_cost(const Model *model, Findings *findings);
/* Deletes, preconditions, inequalities and connections that seem forgotten. */
MUST_CHECK bool lint_slips(Inquiry *inquiry, Findings *findings, Error *error);
/* Arrivals at the start of a durative action, and resources that it takes only at its end. The
 * inquiry is NULL for a domain alone. */
MUST_CHECK bool lint_overlaps(const Model *model, Inquiry *inquiry, Findings *findings,
                              Error *error);
