/* The prices of choices, over the plans of any length under some constraints.
 *
 * Each call works until all bounds meet. When it is stopped it gives those that are proved, and the
 * same call goes on from there. */
#pragma once

#include "analysis/price.h"
#include "portfolio/portfolio.h"

typedef struct {
    Price price;
    Plan best[MEASURE_COUNT]; /* plans that meet the upper bounds, where there are such bounds */
} Quote;

void quote_free(Quote *quote);
/* A quote for each query, which are to be freed whatever the outcome. *whole is the price of the
 * constraints alone. */
MUST_CHECK bool portfolio_quote(Portfolio *portfolio, Constraints constraints, Constraints queries,
                                Budget *budget, Quote *quotes, Price *whole, Error *error);

typedef struct {
    OperatorId id;
    Price price;
} PricedOperator;

typedef struct {
    Price whole;                 /* of the constraints alone */
    VECTOR(PricedOperator) rows; /* in the order of the operators; for the caller to free */
    bool can_stop;               /* the steps so far are a plan */
    const NextSteps *counts;     /* NULL without a circuit; borrowed until the next call */
} OperatorPrices;

/* In these two, `current` has the constraints, with or without a bound on cost before them, and a
 * horizon that may be NO_HORIZON. It is only there for what is known about its plans. */

/* Of each operator that applies after the steps which the constraints fix, as the next step. */
MUST_CHECK bool portfolio_next_prices(Portfolio *portfolio, Constraints constraints,
                                      PlanScope current, const Plan *prefix, Budget *budget,
                                      OperatorPrices *prices, Error *error);
/* Of having an operator at some step, for a set of operators that no current plan has. */
MUST_CHECK bool portfolio_prices_beyond(Portfolio *portfolio, Constraints constraints,
                                        PlanScope current, const Word *operators, Budget *budget,
                                        OperatorPrices *prices, Error *error);
