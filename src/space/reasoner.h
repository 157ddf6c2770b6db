/* Both engines behind one door: answers about one task, at any horizon, under any constraints.
 *
 * It knows nothing of the route. It starts no work until it is asked something, chooses the engine
 * (see race.h), and keeps the circuit and a bounded number of recent answers. Work that is
 * cancelled or runs out of time is kept, and goes on when the question is asked again.
 * One thread uses a reasoner at a time. */
#pragma once

#include "ddnnf/planset.h"
#include "space/settings.h"
#include "task/invariants.h"

typedef struct Reasoner Reasoner;

/* The plans that a question is about. */
typedef struct {
    uint32_t horizon;
    Constraints constraints;
} PlanScope;

/* Borrows the task, which may be a shallow copy with another goal. */
Reasoner *reasoner_new(const Task *task, Engine engine, unsigned threads);
void reasoner_free(Reasoner *reasoner);

/* The engine behind the latest answer: ENGINE_AUTO if there has been none since the last call. */
Engine reasoner_take_answerer(Reasoner *reasoner);

/* While benched, the compiler takes no part in races that SAT can run alone. */
void reasoner_bench_compiler(Reasoner *reasoner, bool benched);

/* Gives up what is only kept to save time, after memory has run out. */
void reasoner_shed(Reasoner *reasoner);

MUST_CHECK bool reasoner_invariants(Reasoner *reasoner, Budget *budget,
                                    const Invariants **invariants, Error *error);

/* ---- What either engine can answer ---- */

/* The length of a shortest plan. *solvable is false only where that is proved. */
MUST_CHECK bool reasoner_shortest(Reasoner *reasoner, Budget *budget, bool *solvable,
                                  uint32_t *length, Error *error);

typedef struct {
    bool exists;
    Plan plan;     /* some plan, if there is one; which one depends on the engine */
    IdVector core; /* otherwise positions of constraints that suffice for that; not minimal */
} Existence;

void existence_free(Existence *answer);

/* A horizon below the compiled one is answered from that circuit. Another is compiled in its place,
 * so try horizons far from the user's on a reasoner of their own. */
MUST_CHECK bool reasoner_exists(Reasoner *reasoner, PlanScope scope, Budget *budget,
                                Existence *answer, Error *error);
/* As reasoner_exists, with a witness that does not depend on who found it: the first plan in the
 * order of `plans`. SAT pays for that with several calls a step. */
MUST_CHECK bool reasoner_first_plan(Reasoner *reasoner, PlanScope scope, Budget *budget,
                                    Existence *answer, Error *error);
/* The caller frees the verdicts. `watcher` may be NULL, and may be called on another thread. */
MUST_CHECK bool reasoner_verdicts(Reasoner *reasoner, PlanScope scope, AtomKind kind,
                                  const FacetWatcher *watcher, Budget *budget, Verdicts *verdicts,
                                  Error *error);
/* The operators that some plan has at `step`, sorted, and whether some plan ends before it. */
MUST_CHECK bool reasoner_next(Reasoner *reasoner, PlanScope scope, uint32_t step, Budget *budget,
                              IdVector *operators, bool *can_stop, Error *error);
MUST_CHECK bool reasoner_significance(Reasoner *reasoner, PlanScope scope, AtomKind kind,
                                      Budget *budget, Significance *table, Error *error);

/* ---- What needs the circuit ---- */

typedef enum {
    CIRCUIT_PENDING, /* not begun, or paused */
    CIRCUIT_READY,
    CIRCUIT_OUT_OF_REACH, /* it outgrew the memory, and is not tried again at this horizon */
} CircuitStatus;

CircuitStatus reasoner_circuit_status(const Reasoner *reasoner, uint32_t horizon);
/* The circuit for that horizon, or NULL if it is not ready. */
const Circuit *reasoner_circuit(const Reasoner *reasoner, uint32_t horizon);
/* Whether it is ready, and these constraints are not known to blow it up. */
bool reasoner_counts_at_hand(const Reasoner *reasoner, PlanScope scope);
/* Goes on compiling. To do it in the background, call it when idle and cancel it to pause. */
MUST_CHECK bool reasoner_compile(Reasoner *reasoner, uint32_t horizon, Budget *budget,
                                 Error *error);
/* Compiles if need be. The set is borrowed, until the next call on this reasoner. */
MUST_CHECK bool reasoner_view(Reasoner *reasoner, PlanScope scope, Budget *budget, PlanSet **set,
                              Error *error);
MUST_CHECK bool reasoner_count(Reasoner *reasoner, PlanScope scope, Budget *budget, mpz_t count,
                               Error *error);
/* Sets scope.horizon + 1 initialised integers to the number of plans of each length. */
MUST_CHECK bool reasoner_lengths(Reasoner *reasoner, PlanScope scope, Budget *budget,
                                 mpz_t *by_length, Error *error);

/* horizon + 1 integers, all zero. */
mpz_t *counts_new(uint32_t horizon);
/* Accepts NULL. */
void counts_free(mpz_t *counts, uint32_t horizon);
