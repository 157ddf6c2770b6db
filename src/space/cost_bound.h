/* The bound on a plan's cost: how the user gives it, and what it comes to for a task.
 *
 * It reaches every engine as a constraint, `cost <= C`, at the head of the scope. */
#pragma once

#include "portfolio/portfolio.h"

/* {0} is none. */
typedef struct {
    enum { COST_NONE, COST_FIXED, COST_PLUS, COST_TIMES } kind;
    uint64_t digits; /* the amount is these over 10 to the power of `places` */
    unsigned places;
    uint64_t divisor; /* or over this, where it is not 0 */
} CostSpec;

/* Reads C, +K, xF or "none". */
MUST_CHECK bool cost_spec_parse(const char *text, CostSpec *spec, Error *error);
void cost_spec_write(CostSpec spec, Text *out);

typedef struct {
    Query *query;  /* NULL for no bound; its `amount` is the most that a plan may cost */
    Cost cheapest; /* of all plans; negative unless the bound is relative and there is a plan */
} CostBound;

/* A relative bound counts from 0 where the task has no plan. The caller frees the query. */
MUST_CHECK bool cost_bound_resolve(Portfolio *portfolio, CostSpec spec, Budget *budget,
                                   CostBound *bound, Error *error);
/* A horizon that no plan within the bound exceeds. ERROR_INPUT if there is none. */
MUST_CHECK bool cost_bound_horizon(Portfolio *portfolio, const Query *bound, Budget *budget,
                                   uint32_t *horizon, Error *error);
