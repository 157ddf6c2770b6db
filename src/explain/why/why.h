/* Why a query holds in no plan, in all or in some, and why there is no plan.
 *
 * Each function fills an explanation that starts as explanation_new(), and that the caller frees
 * even after a failure. Scopes come from inquiry_bounded. */
#pragma once

#include "explain/why/explanation.h"

MUST_CHECK bool why_query(Inquiry *inquiry, const Query *query, Explanation *explanation,
                          Error *error);
/* For a query that no plan in the scope satisfies. `steps` are those that the scope fixes. */
MUST_CHECK bool why_never(Inquiry *inquiry, PlanScope scope, const Plan *steps, const Query *query,
                          Explanation *explanation, Error *error);

/* For a query that some plan in the scope satisfies. */
MUST_CHECK bool why_brave(Inquiry *inquiry, PlanScope scope, const Query *query,
                          Explanation *explanation, Error *error);

/* About the space as a whole. */
MUST_CHECK bool why_space(Inquiry *inquiry, Explanation *explanation, Error *error);
/* For a scope that has no plan. */
MUST_CHECK bool why_empty(Inquiry *inquiry, PlanScope scope, Explanation *explanation,
                          Error *error);
/* Explains, if a brief look proves that the task has no plan of any length. */
MUST_CHECK bool why_unsolvable(Inquiry *inquiry, bool *proved, Explanation *explanation,
                               Error *error);
