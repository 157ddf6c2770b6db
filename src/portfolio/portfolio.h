/* All engines behind one door: answers about one task, at any horizon, under any constraints.
 *
 * Only this folder knows who answers what, and how long an answer waits for a better one. It starts
 * no work until it is asked something. Work that is cancelled or runs out of time is kept, and goes
 * on when the question is asked again. A call that is stopped still gives what is known, where it
 * says so: a whole answer is the case in which nothing is open. One thread uses a portfolio at a
 * time. */
#pragma once

#include "analysis/analysis.h"
#include "ddnnf/costs/cheapest.h"
#include "ddnnf/planset.h"
#include "portfolio/engines.h"
#include "query/listing/partial_verdicts.h"
#include "query/scope.h"
#include "search/time/ranking.h"

typedef struct Portfolio Portfolio;

/* Borrows the task, which may be a shallow copy with another goal. An engine other than
 * ENGINE_AUTO answers alone whatever it can. */
Portfolio *portfolio_new(const Task *task, Engine engine, unsigned threads);
void portfolio_free(Portfolio *portfolio);

/* How the questions from now on are to be answered. */
typedef struct {
    bool anytime;      /* a part of an answer is of use, so engines that give parts get more work */
    bool impatient;    /* extras are not waited for */
    bool no_compiling; /* what other engines can answer does not go on compiling meanwhile */
} PortfolioOptions;

void portfolio_set_options(Portfolio *portfolio, PortfolioOptions options);
/* The engine behind the latest answer: ENGINE_AUTO if there has been none since the last call. */
Engine portfolio_take_answerer(Portfolio *portfolio);
/* Gives up what is only kept to save time, after memory has run out. */
void portfolio_shed(Portfolio *portfolio);
/* As task_values_fit. After a failure every question fails too, until portfolio_recover. */
MUST_CHECK bool portfolio_values_fit(Portfolio *portfolio, Error *error);
/* After such a failure, forgets all that it knows; otherwise does nothing. Accepts NULL. */
void portfolio_recover(Portfolio *portfolio);

/* In normal form, and with the task's own constraints. Borrowed, until the next call on this
 * portfolio. */
PlanScope portfolio_full_scope(Portfolio *portfolio, PlanScope scope);
Analysis *portfolio_analysis(const Portfolio *portfolio);

/* ---- What needs no counting ---- */

/* Of a shortest plan under some constraints. Both are NO_ID where there is proved to be no plan,
 * and `at_most` is while none is known. */
typedef struct {
    uint32_t at_least, at_most;
} LengthBounds;

/* What is known already. */
LengthBounds portfolio_bounds(Portfolio *portfolio, Constraints constraints);
/* Takes in that no plan under the constraints is shorter. */
void portfolio_rule_out_below(Portfolio *portfolio, Constraints constraints, uint32_t length);
/* Works until those bounds meet. */
MUST_CHECK bool portfolio_shortest(Portfolio *portfolio, Constraints constraints, Budget *budget,
                                   Error *error);
/* Works until there is an upper one, or it is proved that there is no plan. */
MUST_CHECK bool portfolio_any_length(Portfolio *portfolio, Constraints constraints, Budget *budget,
                                     Error *error);

/* The horizon may be NO_HORIZON. One below the compiled one is answered from that circuit. Another
 * is compiled in its place, so try horizons far from the user's on a portfolio of their own. */
MUST_CHECK bool portfolio_exists(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                 Existence *answer, Error *error);
/* As portfolio_exists, with a witness that does not depend on who found it: the first plan in the
 * order of `plans`. Where that cannot soon be proved it is some plan, and *first is false. */
MUST_CHECK bool portfolio_witness(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                  Existence *answer, bool *first, Error *error);
/* The best plan in hand, as soon as there is one. *shortest is true
 * only where that is proved. */
MUST_CHECK bool portfolio_plan(Portfolio *portfolio, PlanScope scope, Budget *budget,
                               Existence *answer, bool *shortest, Error *error);
/* *known has what is proved, also when it is stopped, and is borrowed until the next call on this
 * portfolio. It is NULL if it does not fit. */
MUST_CHECK bool portfolio_settle(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                                 Budget *budget, const PartialVerdicts **known, Error *error);
/* The whole of that, for the caller to keep and free. */
MUST_CHECK bool portfolio_verdicts(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                                   Budget *budget, Verdicts *verdicts, Error *error);

/* The operators that apply after some steps, each in one of three sorted lists. */
typedef struct {
    IdVector viable, undecided, dead_ends;
    bool can_stop; /* those steps are a plan of the scope */
} NextOperators;

void next_operators_free(NextOperators *next);
/* After the steps that the scope fixes. It fills `next` also when it is stopped. With NO_HORIZON it
 * decides nothing. */
MUST_CHECK bool portfolio_next(Portfolio *portfolio, PlanScope scope, const Plan *prefix,
                               Budget *budget, NextOperators *next, Error *error);
/* Lengthens steps with which all plans of the scope begin, for as long as what is known already
 * leaves one way on. The scope must have a plan. */
MUST_CHECK bool portfolio_follow_forced(Portfolio *portfolio, PlanScope scope, Plan *steps,
                                        Budget *budget, Error *error);
/* With `counts`, the table has its plans too, unless they would take too long. */
MUST_CHECK bool portfolio_significance(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                                       bool counts, Budget *budget, Significance *table,
                                       Error *error);

/* ---- Costs, over the plans of any length ---- */

/* `best` is the cheapest plan in hand, and none costs less than *at_least, also when it is stopped.
 */
MUST_CHECK bool portfolio_cheapest(Portfolio *portfolio, Constraints constraints, Budget *budget,
                                   Existence *best, Cost *at_least, Error *error);
/* The `wanted` cheapest, or when it is stopped as many as are proved to be. The graph is to be
 * freed in either case. */
MUST_CHECK bool portfolio_top(Portfolio *portfolio, Constraints constraints, uint64_t wanted,
                              Budget *budget, TopPlans *top, Error *error);
/* The most steps in a plan within the bound on cost, or NO_HORIZON if they are endless. */
MUST_CHECK bool portfolio_longest(Portfolio *portfolio, const Query *bound, Budget *budget,
                                  uint32_t *steps, Error *error);

/* ---- Makespans, of a task with time. The horizon may be NO_HORIZON. ---- */

/* Fills the ranking, also when it is stopped. */
MUST_CHECK bool portfolio_fastest(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                  PlanRanking *ranking, Error *error);
/* Where actions may overlap, replaces a plan of the scope by the fastest that is found soon. */
void portfolio_hasten(Portfolio *portfolio, PlanScope scope, Budget *budget, Plan *plan);

/* ---- What needs the circuit ---- */

typedef enum {
    CIRCUIT_PENDING, /* not begun, or paused */
    CIRCUIT_READY,
    CIRCUIT_OUT_OF_REACH, /* it outgrew the memory, and is not tried again at this horizon */
} CircuitStatus;

CircuitStatus portfolio_circuit_status(Portfolio *portfolio, PlanScope given);
/* The circuit for that scope, or NULL if it is not ready. */
const Circuit *portfolio_circuit(const Portfolio *portfolio, PlanScope given);
/* Whether the circuit is compiled unasked, while the user thinks. */
bool portfolio_compiles_ahead(const Portfolio *portfolio);
/* Looks for a shorter plan than the best in hand. With `compiling` it does so only beside the
 * compiler, and ends once the circuit is there. */
MUST_CHECK bool portfolio_work_ahead(Portfolio *portfolio, PlanScope scope, bool compiling,
                                     Budget *budget, Error *error);
/* Compiles if need be. The set is borrowed, until the next call on this portfolio. */
MUST_CHECK bool portfolio_view(Portfolio *portfolio, PlanScope scope, Budget *budget, PlanSet **set,
                               Error *error);
/* When it is stopped, `count` is a lower bound. */
MUST_CHECK bool portfolio_count(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t count,
                                Error *error);

/* ---- Counts as an extra to an answer that is whole without them ---- */

/* Whether they cost next to nothing. */
bool portfolio_counts_at_hand(Portfolio *portfolio, PlanScope scope);
/* The set as portfolio_view gives it, if that takes no more than `effort`, and otherwise NULL. The
 * wait keeps an answer from depending on who won a close race. For compiling, the effort is given
 * once for a horizon. */
PlanSet *portfolio_view_soon(Portfolio *portfolio, PlanScope scope, Ticks effort, Budget *budget);
