/* CryptoMiniSat behind a C interface that neither throws nor exits.
 *
 * Its own C interface ends the process when memory runs out. Here that is a result, after which the
 * solver is only fit to be freed. */
#pragma once

#include "sat/encode/literal.h"

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Solver Solver;

typedef enum {
    SOLVER_SATISFIABLE,
    SOLVER_UNSATISFIABLE,
    SOLVER_UNDECIDED,
    SOLVER_OUT_OF_MEMORY,
} SolverResult;

/* NULL when memory runs out. */
Solver *solver_new(void);
void solver_free(Solver *solver);

/* Declares any variables up to the clause's highest. False when memory runs out. */
bool solver_add(Solver *solver, const Lit *clause, size_t length);

/* Searches for a burst of some tens of milliseconds. A burst ends after a number of conflicts,
 * chosen to take about 150,000 propagations. */
SolverResult solver_burst(Solver *solver, uint32_t variable_count, const Lit *assumptions,
                          size_t count);

/* Those of the last burst. */
uint64_t solver_propagations(Solver *solver);
/* After SOLVER_SATISFIABLE. */
bool solver_holds(const Solver *solver, Lit lit);
/* After SOLVER_UNSATISFIABLE: whether the refutation used this assumption. */
bool solver_blames(const Solver *solver, Lit assumption);

#ifdef __cplusplus
}
#endif
