/* All engines behind one door: answers about one task, at any horizon, under any constraints.
 *
 * Only this folder knows who answers what, and how long an answer waits for a better one. It starts
 * no work until it is asked something. Work that is cancelled or runs out of time is kept, and goes
 * on when the question is asked again. One thread uses a portfolio at a time. */
#pragma once

#include "analysis/analysis.h"
#include "ddnnf/planset.h"
#include "portfolio/counts.h"
#include "portfolio/engines.h"
#include "query/partial_verdicts.h"
#include "query/scope.h"

typedef struct Portfolio Portfolio;

/* Borrows the task, which may be a shallow copy with another goal. An engine other than
 * ENGINE_AUTO answers alone whatever it can. */
Portfolio *portfolio_new(const Task *task, Engine engine, unsigned threads);
void portfolio_free(Portfolio *portfolio);

/* How the questions from now on are to be answered. */
typedef struct {
    bool impatient;    /* extras are not waited for */
    bool no_compiling; /* what other engines can answer does not go on compiling meanwhile */
} Manner;

void portfolio_set_manner(Portfolio *portfolio, Manner manner);
/* The engine behind the latest answer: ENGINE_AUTO if there has been none since the last call. */
Engine portfolio_take_answerer(Portfolio *portfolio);
/* Gives up what is only kept to save time, after memory has run out. */
void portfolio_shed(Portfolio *portfolio);
/* As task_values_fit. After a failure every question fails too, until portfolio_recover. */
MUST_CHECK bool portfolio_values_fit(Portfolio *portfolio, Error *error);
/* After such a failure, forgets all that it knows; otherwise does nothing. Accepts NULL. */
void portfolio_recover(Portfolio *portfolio);

/* With the task's own constraints at its head. Borrowed, until the next call on this portfolio. */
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
/* The length of a shortest plan. *solvable is false only where that is proved. */
MUST_CHECK bool portfolio_shortest(Portfolio *portfolio, Budget *budget, bool *solvable,
                                   uint32_t *length, Error *error);
/* A horizon below the compiled one is answered from that circuit. Another is compiled in its place,
 * so try horizons far from the user's on a portfolio of their own. */
MUST_CHECK bool portfolio_exists(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                 Existence *answer, Error *error);
/* As portfolio_exists, with a witness that does not depend on who found it: the first plan in the
 * order of `plans`. Where that cannot soon be proved it is some plan, and *first is false. */
MUST_CHECK bool portfolio_witness(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                  Existence *answer, bool *first, Error *error);
/* The best plan in hand, as soon as there is one. The horizon may be NO_HORIZON. *shortest is true
 * only where that is proved. */
MUST_CHECK bool portfolio_plan(Portfolio *portfolio, PlanScope scope, Budget *budget,
                               Existence *answer, bool *shortest, Error *error);
/* Borrowed, until the next call on this portfolio. NULL on failure. */
MUST_CHECK const PartialVerdicts *portfolio_settled_verdicts(Portfolio *portfolio, PlanScope scope,
                                                             AtomKind kind, Budget *budget,
                                                             Error *error);
/* The same for the caller to keep and free. */
MUST_CHECK bool portfolio_verdicts(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                                   Budget *budget, Verdicts *verdicts, Error *error);

/* The operators that apply after some steps, each in one of three sorted lists. */
typedef struct {
    IdVector viable, undecided, dead_ends;
    bool can_stop; /* those steps are a plan of the scope */
} NextSoFar;

void next_so_far_free(NextSoFar *next);
/* The operators that some plan has after the steps that the scope fixes, sorted, and whether those
 * steps are a plan already. */
MUST_CHECK bool portfolio_next(Portfolio *portfolio, PlanScope scope, const Plan *prefix,
                               Budget *budget, IdVector *operators, bool *can_stop, Error *error);
/* Lengthens steps with which all plans of the scope begin, for as long as what is known already
 * leaves one way on. The scope must have a plan. */
MUST_CHECK bool portfolio_follow_forced(Portfolio *portfolio, PlanScope scope, Plan *steps,
                                        Budget *budget, Error *error);
/* With `counts`, the table has its plans too, unless they would take too long. */
MUST_CHECK bool portfolio_significance(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                                       bool counts, Budget *budget, Significance *table,
                                       Error *error);

/* ---- What needs the circuit ---- */

typedef enum {
    CIRCUIT_PENDING, /* not begun, or paused */
    CIRCUIT_READY,
    CIRCUIT_OUT_OF_REACH, /* it outgrew the memory, and is not tried again at this horizon */
} CircuitStatus;

CircuitStatus portfolio_circuit_status(const Portfolio *portfolio, PlanScope scope);
/* The circuit for that scope, or NULL if it is not ready. */
const Circuit *portfolio_circuit(const Portfolio *portfolio, PlanScope scope);
/* Whether the circuit is compiled unasked, while the user thinks. */
bool portfolio_compiles_ahead(const Portfolio *portfolio);
/* Looks for a shorter plan than the best in hand. With `compiling` it does so only beside the
 * compiler, and ends once the circuit is there. */
MUST_CHECK bool portfolio_work_ahead(Portfolio *portfolio, PlanScope scope, bool compiling,
                                     Budget *budget, Error *error);
/* Compiles if need be. The set is borrowed, until the next call on this portfolio. */
MUST_CHECK bool portfolio_view(Portfolio *portfolio, PlanScope scope, Budget *budget, PlanSet **set,
                               Error *error);
MUST_CHECK bool portfolio_count(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t count,
                                Error *error);
/* Sets scope.horizon + 1 initialised integers to the number of plans of each length. */
MUST_CHECK bool portfolio_lengths(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                  mpz_t *by_length, Error *error);

/* ---- Counts as an extra to an answer that is whole without them ---- */

/* Whether they cost next to nothing. */
bool portfolio_counts_at_hand(Portfolio *portfolio, PlanScope scope);
/* The set as portfolio_view gives it, if it comes within a moment, and otherwise NULL. The wait
 * keeps an answer from depending on who won a close race. */
PlanSet *portfolio_view_soon(Portfolio *portfolio, PlanScope scope, Budget *budget);
/* Whether the count came within `seconds`, or a part of them if the circuit is not there yet. */
bool portfolio_count_soon(Portfolio *portfolio, PlanScope scope, double seconds, Budget *budget,
                          mpz_t count);
