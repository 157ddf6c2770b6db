/* Answers so far: the part of an answer that is proved within some seconds.
 *
 * Running out of that time, or of memory, is no failure here; being cancelled is. Asking again goes
 * on from where the work stood. */
#pragma once

#include "portfolio/portfolio.h"

/* Of a shortest plan under some constraints. Both are NO_ID where there is proved to be no plan,
 * and `at_most` is while none is known. */
typedef struct {
    uint32_t at_least, at_most;
} LengthBounds;

/* What is known already. */
LengthBounds portfolio_bounds(Portfolio *portfolio, Constraints constraints);
/* Works on both bounds. */
MUST_CHECK bool portfolio_narrow_bounds(Portfolio *portfolio, Constraints constraints,
                                        double seconds, Budget *budget, Error *error);

/* The verdicts are borrowed, until the next call on this portfolio. NULL on failure. */
MUST_CHECK const PartialVerdicts *portfolio_verdicts_so_far(Portfolio *portfolio, PlanScope scope,
                                                            AtomKind kind, double seconds,
                                                            Budget *budget, Error *error);

/* The operators that apply after some steps, each in one of three sorted lists. */
typedef struct {
    IdVector viable, undecided, dead_ends;
    bool can_stop; /* those steps are a plan of the scope */
} NextSoFar;

/* The scope fixes the steps of `prefix`. With NO_HORIZON nothing is decided. */
MUST_CHECK bool portfolio_next_so_far(Portfolio *portfolio, PlanScope scope, const Plan *prefix,
                                      double seconds, Budget *budget, NextSoFar *next,
                                      Error *error);
void next_so_far_free(NextSoFar *next);

/* `count` is exact if *finished, and otherwise a lower bound. */
MUST_CHECK bool portfolio_count_so_far(Portfolio *portfolio, PlanScope scope, double seconds,
                                       Budget *budget, mpz_t count, bool *finished, Error *error);
