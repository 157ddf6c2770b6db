/* Both engines behind one door: answers about one task, at any horizon, under any constraints.
 *
 * It knows nothing of the route. It starts no work until it is asked something, chooses the engine
 * (see race.h), and keeps the circuit and a bounded number of recent answers. Work that is
 * cancelled or runs out of time is kept, and goes on when the question is asked again.
 * One thread uses a reasoner at a time. */
#pragma once

#include "analysis/analysis.h"
#include "ddnnf/planset.h"
#include "portfolio/engines.h"
#include "query/scope.h"

typedef struct Portfolio Portfolio;

/* Borrows the task, which may be a shallow copy with another goal. */
Portfolio *portfolio_new(const Task *task, Engine engine, unsigned threads);
void portfolio_free(Portfolio *portfolio);

/* The engine behind the latest answer: ENGINE_AUTO if there has been none since the last call. */
Engine portfolio_take_answerer(Portfolio *portfolio);

/* While benched, the compiler takes no part in races that SAT can run alone. */
void portfolio_bench_compiler(Portfolio *portfolio, bool benched);

/* Gives up what is only kept to save time, after memory has run out. */
void portfolio_shed(Portfolio *portfolio);

Analysis *portfolio_analysis(const Portfolio *portfolio);
MUST_CHECK bool portfolio_invariants(Portfolio *portfolio, Budget *budget,
                                     const Invariants **invariants, Error *error);

/* ---- What either engine can answer ---- */

/* The length of a shortest plan. *solvable is false only where that is proved. */
MUST_CHECK bool portfolio_shortest(Portfolio *portfolio, Budget *budget, bool *solvable,
                                   uint32_t *length, Error *error);

/* A horizon below the compiled one is answered from that circuit. Another is compiled in its place,
 * so try horizons far from the user's on a reasoner of their own. */
MUST_CHECK bool portfolio_exists(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                 Existence *answer, Error *error);
/* As reasoner_exists, with a witness that does not depend on who found it: the first plan in the
 * order of `plans`. SAT pays for that with several calls a step. */
MUST_CHECK bool portfolio_first_plan(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                     Existence *answer, Error *error);
/* The caller frees the verdicts. `watcher` may be NULL, and may be called on another thread. */
MUST_CHECK bool portfolio_verdicts(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                                   const FacetWatcher *watcher, Budget *budget, Verdicts *verdicts,
                                   Error *error);
/* The operators that some plan has at `step`, sorted, and whether some plan ends before it. */
MUST_CHECK bool portfolio_next(Portfolio *portfolio, PlanScope scope, uint32_t step, Budget *budget,
                               IdVector *operators, bool *can_stop, Error *error);
MUST_CHECK bool portfolio_significance(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                                       Budget *budget, Significance *table, Error *error);

/* ---- What needs the circuit ---- */

typedef enum {
    CIRCUIT_PENDING, /* not begun, or paused */
    CIRCUIT_READY,
    CIRCUIT_OUT_OF_REACH, /* it outgrew the memory, and is not tried again at this horizon */
} CircuitStatus;

CircuitStatus portfolio_circuit_status(const Portfolio *portfolio, uint32_t horizon);
/* The circuit for that horizon, or NULL if it is not ready. */
const Circuit *portfolio_circuit(const Portfolio *portfolio, uint32_t horizon);
/* Whether it is ready, and these constraints are not known to blow it up. */
bool portfolio_counts_at_hand(const Portfolio *portfolio, PlanScope scope);
/* Goes on compiling. To do it in the background, call it when idle and cancel it to pause. */
MUST_CHECK bool portfolio_compile(Portfolio *portfolio, uint32_t horizon, Budget *budget,
                                  Error *error);
/* Compiles if need be. The set is borrowed, until the next call on this reasoner. */
MUST_CHECK bool portfolio_view(Portfolio *portfolio, PlanScope scope, Budget *budget, PlanSet **set,
                               Error *error);
MUST_CHECK bool portfolio_count(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t count,
                                Error *error);
/* Sets scope.horizon + 1 initialised integers to the number of plans of each length. */
MUST_CHECK bool portfolio_lengths(Portfolio *portfolio, PlanScope scope, Budget *budget,
                                  mpz_t *by_length, Error *error);

/* horizon + 1 integers, all zero. */
mpz_t *counts_new(uint32_t horizon);
/* Accepts NULL. */
void counts_free(mpz_t *counts, uint32_t horizon);
