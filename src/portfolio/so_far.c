#include "portfolio/so_far.h"

#include "portfolio/state.h"

#include <math.h>

/* Enough to read a small circuit. */
static const double LEAST_SECONDS = 0.02;
/* Of the time to a limit; the rest is for giving the answer. */
static const double LIMIT_SHARE = 0.8;
/* Of a count's time, for its lower bound once the circuit has failed to give it. */
static const double LOWER_BOUND_SHARE = 0.2;

static void begin_moment(Budget *moment, Budget *budget, double seconds) {
    budget_init(moment, budget,
                fmax(LEAST_SECONDS, fmin(seconds, LIMIT_SHARE * budget_seconds_left(budget))), 0);
}

/* Whether what is proved so far can stand as the answer. */
static bool may_stand(bool finished, Error *error) {
    if (!finished && error->kind != ERROR_TIME && !error_outgrew(error))
        return false;
    error_clear(error);
    return true;
}

bool portfolio_narrow_bounds(Portfolio *portfolio, Constraints constraints, double seconds,
                             Budget *budget, Error *error) {
    Budget moment;
    begin_moment(&moment, budget, seconds);
    return may_stand(portfolio_ask_length(portfolio, constraints, ASK_BOUNDS, &moment, error),
                     error);
}

const PartialVerdicts *portfolio_verdicts_so_far(Portfolio *portfolio, PlanScope scope,
                                                 AtomKind kind, double seconds, Budget *budget,
                                                 Error *error) {
    Budget moment;
    begin_moment(&moment, budget, seconds);
    ScopeRecord *record = board_atoms(&portfolio->board, scope, kind, budget, error);
    if (!record)
        return NULL;
    const PartialVerdicts *known = record->knowledge.verdicts;
    return may_stand(portfolio_ask(portfolio, record, ASK_VERDICTS_SO_FAR, all_candidates(known),
                                   &moment, error),
                     error)
               ? known
               : NULL;
}

bool portfolio_next_so_far(Portfolio *portfolio, PlanScope scope, const Plan *prefix,
                           double seconds, Budget *budget, NextSoFar *next, Error *error) {
    Budget moment;
    begin_moment(&moment, budget, seconds);
    if (may_stand(portfolio_sort_next(portfolio, scope, prefix, &moment, next, error), error))
        return true;
    next_so_far_free(next);
    return false;
}

bool portfolio_count_so_far(Portfolio *portfolio, PlanScope scope, double seconds, Budget *budget,
                            mpz_t count, bool *finished, Error *error) {
    Budget moment, exact_part;
    begin_moment(&moment, budget, seconds);
    budget_init(&exact_part, &moment, budget_seconds_left(&moment) * (1 - LOWER_BOUND_SHARE), 0);
    *finished = portfolio_count(portfolio, scope, &exact_part, count, error);
    if (*finished || !may_stand(false, error))
        return *finished;
    ScopeRecord *record = board_plans(&portfolio->board, scope);
    *finished = portfolio_ask(portfolio, record, ASK_LEAST_COUNT, (Candidates){0}, &moment, error);
    mpz_set(count, record->knowledge.least_count);
    if (record->knowledge.witness.exists && !mpz_sgn(count))
        mpz_set_ui(count, 1);
    return may_stand(*finished, error);
}
