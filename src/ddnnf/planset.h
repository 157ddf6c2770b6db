/* The plans of a circuit that satisfy some constraints, and every question about them.
 *
 * A set is made once for a route and then asked many times; narrowing it by one more query costs
 * only that query. It borrows the circuit, and needs neither its constraints nor the set that it
 * was narrowed from. No answer depends on how a set was arrived at. One thread at a time uses the
 * sets of a circuit. A call that fails leaves its set intact and its outputs with nothing to free.
 *
 * Nor does any answer but that of planset_diverse show whether the circuit is reduced by symmetry.
 */
#pragma once

#include "analysis/price.h"
#include "base/budget.h"
#include "base/random.h"
#include "ddnnf/circuit.h"
#include "query/listing/atoms.h"

typedef struct PlanSet PlanSet;

MUST_CHECK bool planset_new(const Circuit *circuit, Constraints constraints, Budget *budget,
                            PlanSet **set, Error *error);
/* The result is to be freed like any set. It is `set` itself, shared, if no plan was ruled out. */
MUST_CHECK bool planset_narrow(PlanSet *set, Constraints constraints, Budget *budget,
                               PlanSet **narrowed, Error *error);
/* Another reference, to be freed too. */
PlanSet *planset_share(PlanSet *set);
/* Accepts NULL. */
void planset_free(PlanSet *set);

bool planset_is_empty(const PlanSet *set);
/* The first of the shortest plans, which the caller frees. The set must not be empty. */
Plan planset_shortest(const PlanSet *set);

/* Counts. They are remembered, so asking again is free. */

MUST_CHECK bool planset_count(PlanSet *set, Budget *budget, mpz_t count, Error *error);
/* Sets horizon + 1 initialised integers to the number of plans of each length. */
MUST_CHECK bool planset_lengths(PlanSet *set, Budget *budget, mpz_t *by_length, Error *error);

/* Atoms. */

MUST_CHECK bool planset_verdicts(PlanSet *set, AtomKind kind, Budget *budget, Verdicts *verdicts,
                                 Error *error);
MUST_CHECK bool planset_significance(PlanSet *set, AtomKind kind, Budget *budget,
                                     Significance *table, Error *error);

typedef struct {
    AtomIndex atom;
    Price with, without;
} PriceRow;

typedef struct {
    AtomRange range;
    Price best;            /* of all plans; unknown if there is no row */
    VECTOR(PriceRow) rows; /* for each facet atom, in their order; the caller frees them */
} PriceTable;

MUST_CHECK bool planset_prices(PlanSet *set, AtomKind kind, Budget *budget, PriceTable *table,
                               Error *error);

/* For each atom of a kind, the number of plans that have it. Read it with the functions below. */
typedef struct {
    AtomRange range;
    size_t limbs;      /* of each number */
    mp_limb_t *values; /* one number for each atom, and then that of all plans */
} Shares;

MUST_CHECK bool planset_shares(PlanSet *set, AtomKind kind, Budget *budget, Shares *shares,
                               Error *error);
void shares_plans(const Shares *shares, AtomIndex atom, mpz_t plans);
/* For bars and shades. It is 0 or 1 only where that is exact. */
double shares_fraction(const Shares *shares, AtomIndex atom);
void shares_free(Shares *shares);

/* An untimed atom, and when it first holds. */
typedef struct {
    bool fact; /* otherwise an operator */
    uint32_t id;
    uint32_t earliest, latest; /* over the plans that have it; both NO_ID if none does */
} FirstSteps;

/* Fills in `earliest` and `latest` of distinct atoms, which may mix operators and facts. Unless it
 * is NULL, `preceding` is `count` rows of bitset_words(count) words: row b is set to the atoms a
 * such that every plan with b satisfies "a before b". It is empty where no plan has b. */
MUST_CHECK bool planset_first_steps(PlanSet *set, FirstSteps *atoms, size_t count, Word *preceding,
                                    Budget *budget, Error *error);

/* Of distinct facts that every plan has and the start has not: the sorted operators that make each
 * true for the first time in some plan, and in rows as above the facts that hold just before that
 * in every plan. Where it would have to undo too much of a reduction by symmetry, *read is false,
 * `needs` is as it was, and `achievers` may have only some. */
MUST_CHECK bool planset_first_achievers(PlanSet *set, const FirstSteps *facts, size_t count,
                                        IdVector *achievers, Word *needs, bool *read,
                                        Budget *budget, Error *error);

/* Building a plan. */

typedef struct {
    OperatorId id;
    mpz_t plans;         /* those that take this step */
    uint32_t steps_left; /* the fewest that any of them takes after it */
} NextStep;

typedef struct {
    VECTOR(NextStep) steps; /* in the order of the operators */
    bool can_stop;          /* some plan ends before the step */
} NextSteps;

/* The operators that some plan has at `step`, which counts from 1 and may be past the horizon. */
MUST_CHECK bool planset_next(PlanSet *set, uint32_t step, Budget *budget, NextSteps *next,
                             Error *error);
void next_steps_free(NextSteps *next);

/* Plans. They are ranked from 0: shorter ones first, and then by their operators. A Plan that is
 * written to starts as {0} or as an earlier result, and the caller frees it even after a failure.
 */

/* The rank must be below the count. */
MUST_CHECK bool planset_plan_at(PlanSet *set, const mpz_t rank, Budget *budget, Plan *plan,
                                Error *error);
/* One exactly uniform draw. The set must not be empty. */
MUST_CHECK bool planset_sample(PlanSet *set, Random *random, Budget *budget, Plan *plan,
                               Error *error);

/* Gives the plans in order of rank, in memory that does not grow with their number. */
typedef struct PlanCursor PlanCursor;

/* Keeps the set alive. */
PlanCursor *plan_cursor_new(PlanSet *set);
/* *plan is NULL after the last plan, and otherwise valid until the next call. */
MUST_CHECK bool plan_cursor_next(PlanCursor *cursor, Budget *budget, const Plan **plan,
                                 Error *error);
void plan_cursor_free(PlanCursor *cursor);

typedef struct {
    VECTOR(Plan) plans;
    size_t facets_shown, facet_count; /* over untimed operators */
} DiversePlans;

/* `wanted` distinct plans, or all if there are fewer. Each is chosen to show many facets, with or
 * without, that those before it do not, and shows at least one for as long as any is left. */
MUST_CHECK bool planset_diverse(PlanSet *set, size_t wanted, Budget *budget, DiversePlans *diverse,
                                Error *error);
void diverse_plans_free(DiversePlans *diverse);

/* Exports. The caller checks the streams for write errors. */

typedef enum { NNF_D4, NNF_C2D } NnfFormat;

/* Writes a smooth d-DNNF whose models, over all its variables, are the plans. `names` gets a line
 * for each variable, such as "7 (stack a b)@3". */
MUST_CHECK bool planset_export_nnf(PlanSet *set, NnfFormat format, Budget *budget, FILE *out,
                                   FILE *names, Error *error);
/* Writes the state graph for Graphviz, or fails with ERROR_SIZE before writing anything. */
MUST_CHECK bool planset_export_dot(PlanSet *set, Budget *budget, FILE *out, Error *error);
