/* Compiles a task into its circuit.
 *
 * A call that is cancelled or runs out of its budget keeps its work, and the same call made again
 * goes on from there, so the compiler can be run in slices or paused. When memory runs out it drops
 * the work. One thread uses a compiler at a time.
 *
 * Heuristics, symmetry and threads come in only as a search proves costly, which no small test task
 * does. With PLANSCOPE_EAGER=1 in the environment all of them are used from the first state on. */
#pragma once

#include "analysis/analysis.h"
#include "ddnnf/circuit.h"

typedef struct Compiler Compiler;

/* Borrows the analysis, and does no work yet. Results never depend on `threads`. */
Compiler *compiler_new(Analysis *analysis, unsigned threads);
void compiler_free(Compiler *compiler);
/* Takes effect at once, also on work that is paused. */
void compiler_set_threads(Compiler *compiler, unsigned threads);
/* For the next call, if its budget is a slice of this one: a pattern database that is being
 * built when the slice ends, and would be lost, is finished first. */
void compiler_allow_overrun(Compiler *compiler, Budget *whole);

/* The length of a shortest plan. *solvable is false only where that is proved. Compiling
 * at that horizon goes on with the same search. */
MUST_CHECK bool compiler_shortest(Compiler *compiler, Budget *budget, bool *solvable,
                                  uint32_t *length, Error *error);

/* Takes in what is proved elsewhere: no plan is shorter than `at_least`, and there is one of
 * `at_most` steps, unless that is NO_ID. */
void compiler_bound_shortest(Compiler *compiler, uint32_t at_least, uint32_t at_most);
/* No plan is shorter than this, whether or not compiler_shortest has finished. */
uint32_t compiler_lower_bound(const Compiler *compiler);

/* A rough guess at the ticks that a paused search still needs, or 0. It may be off tenfold. */
double compiler_forecast(const Compiler *compiler);

/* The caller owns the circuit, which needs the task but not the compiler. */
MUST_CHECK bool compiler_compile(Compiler *compiler, uint32_t horizon, Budget *budget,
                                 Circuit **circuit, Error *error);

/* Tells the compiler that plans of at most `horizon` steps use only these operators, a set that
 * SAT has proved. At tight horizons that can shrink its work by orders of magnitude. */
void compiler_restrict(Compiler *compiler, uint32_t horizon, const Word *operators);
