/* Improves the pattern databases while the search runs, in small steps.
 *
 * It tries new patterns, and two ways to divide the costs among them: saturation, which is quick
 * enough for the largest, and a linear program, which gets the most from many small ones. */
#pragma once

#include "ddnnf/compile/tuning/optimiser.h"

/* What one way has taken, and what it has gained of late. */
typedef struct {
    Ticks ticks;
    double charged;
    double recent_ticks, recent_gain;
} TuningRecord;

typedef struct {
    PatternPool pool;
    SumKeeper keeper;
    Optimiser optimiser;
    Random random;
    size_t goals_seeded;
    IdVector fresh;     /* the largest patterns of the latest batch */
    Ticks order_credit; /* ticks to spend on orders before the next batch of patterns */
    TuningRecord saturating, optimising;
} Tuner;

Tuner *tuner_new(const FdTask *fd_task, const H2Mutexes *mutexes);
void tuner_free(Tuner *tuner);

/* Does one piece of work, of a size that suits `ticks_spent` on tuning so far. Returns by how
 * much the samples' mean bound rose. */
double tuner_step(Tuner *tuner, Ticks ticks_spent, Budget *budget);
/* Some work of each kind, however little it gains. */
void tuner_try_all(Tuner *tuner, Budget *budget);
