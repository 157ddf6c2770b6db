/* The race between SAT and the compiler, which is how `auto` chooses.
 *
 * Both engines keep their work when they are stopped. With one thread they take turns in growing
 * time slices, and with more they run side by side. The compiler has a head start, because its
 * circuit serves every later question too. If one outgrows the memory the other goes on alone. */
#pragma once

#include "ddnnf/compiler.h"
#include "sat/engine.h"

/* Each engine is made when it first runs, and freed when it has outgrown the memory. */
typedef struct {
    const Task *task;
    Analysis *analysis;
    unsigned threads;
    SatEngine *sat;
    Compiler *compiler;
    Word *usable; /* NULL, or the operators that plans within `usable_horizon` have */
    uint32_t usable_horizon;
} Racers;

/* Passes SAT's finding on to the compiler, and to any that takes its place. */
void racers_restrict(Racers *racers, uint32_t horizon, const Word *operators);
/* Frees both engines, with all that they have learnt. */
void racers_rest(Racers *racers);
void racers_free(Racers *racers);

/* The two functions may run at the same time, and are called again after each interruption.
 * Either may be NULL, to leave the work to the other. */
typedef struct {
    bool (*by_compiler)(Compiler *compiler, void *job, Budget *budget, Error *error);
    bool (*by_sat)(SatEngine *sat, void *job, Budget *budget, Error *error);
    void *job;
    bool sat_leads;      /* it has been the faster, so it goes first and gets an equal share */
    bool needs_compiler; /* SAT is only a help, and does not go on alone */
    double head_start;   /* the compiler's, in seconds; 0 for the usual */

    bool compiler_done, sat_done; /* after a success, one or both */
    Error defeat;                 /* set if the compiler outgrew a limit; the caller clears it */
} Race;

MUST_CHECK bool race_run(Race *race, Racers *racers, Budget *budget, Error *error);

/* Whether the work was too large, so that more time would not help. */
static inline bool error_outgrew(const Error *error) {
    return error->kind == ERROR_MEMORY || error->kind == ERROR_SIZE;
}
