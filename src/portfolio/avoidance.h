/* The price of doing without each fact and each operator, over the plans of any length under some
 * constraints. A landmark of any length is an atom whose price is that of no plan.
 *
 * The work on the latest few routes is kept beside the board, so that it displaces nothing there.
 */
#pragma once

#include "analysis/price.h"
#include "portfolio/portfolio.h"

typedef struct {
    AnyPlan any_plan;
    Price best; /* of the constraints alone */
    /* By fact or operator, and borrowed until the next call. NULL unless a plan is known. */
    const Price *without;
} Avoidance;

/* Works until each wanted atom is proved to be in every plan, or a plan without it is known; with
 * `priced`, until the best such plans are proved too, and the best of all. The atoms are listed
 * ones. It fills *known also when it is stopped, and the same call goes on from there. */
MUST_CHECK bool portfolio_avoid(Portfolio *portfolio, Constraints constraints, bool facts,
                                const Word *wanted, bool priced, Budget *budget, Avoidance *known,
                                Error *error);

static inline bool is_avoidable(const Price *without) {
    return without->by[MEASURE_LENGTH].at_most != NO_PRICE;
}

static inline bool is_unavoidable(const Price *without) {
    return without->by[MEASURE_LENGTH].at_least == NO_PRICE;
}

static inline bool is_undecided(const Price *without) {
    return !is_avoidable(without) && !is_unavoidable(without);
}
