/* Answers so far: the part of an answer that is proved within some seconds.
 *
 * Running out of that time, or of memory, is no failure here; being cancelled is. Asking again goes
 * on from where the work stood. */
#pragma once

#include "portfolio/portfolio.h"

/* Works on both bounds of portfolio_bounds. */
MUST_CHECK bool portfolio_narrow_bounds(Portfolio *portfolio, Constraints constraints,
                                        double seconds, Budget *budget, Error *error);

/* The verdicts are borrowed, until the next call on this portfolio. NULL on failure. */
MUST_CHECK const PartialVerdicts *portfolio_verdicts_so_far(Portfolio *portfolio, PlanScope scope,
                                                            AtomKind kind, double seconds,
                                                            Budget *budget, Error *error);

/* The scope fixes the steps of `prefix`. With NO_HORIZON nothing is decided. */
MUST_CHECK bool portfolio_next_so_far(Portfolio *portfolio, PlanScope scope, const Plan *prefix,
                                      double seconds, Budget *budget, NextSoFar *next,
                                      Error *error);

/* `count` is exact if *finished, and otherwise a lower bound. */
MUST_CHECK bool portfolio_count_so_far(Portfolio *portfolio, PlanScope scope, double seconds,
                                       Budget *budget, mpz_t count, bool *finished, Error *error);
