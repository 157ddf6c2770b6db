/* Improves the pattern databases while a search runs, in small steps (online saturated cost
 * partitioning: Seipp, ICAPS 2021).
 *
 * A step either adds patterns to a pool, or tries a new order of the pool. The search supplies
 * sample states, and decides how much tuning it can afford. */
#pragma once

#include "analysis/heuristics/pdb/diversifier.h"
#include "analysis/heuristics/pdb/patterns.h"

typedef struct {
    PatternPool pool;
    Diversifier diversifier;
    Random random;
    size_t goals_seeded; /* those that have their small patterns */
    Ticks order_credit;  /* to spend on fruitless orders before the next batch of patterns */
    Ticks ticks;
    Ticks sampled_at; /* of tuning and search together; 0 to ask for new samples */
    double gain_since_sampling;
} Tuner;

/* `costs` is by action, or NULL to count steps. None may exceed MOST_PDB_DISTANCE. */
Tuner *tuner_new(const FdTask *fd_task, const H2Mutexes *mutexes, const uint32_t *costs);
/* Accepts NULL. */
void tuner_free(Tuner *tuner);

/* Whether it has had less than this share of the search's ticks, and can use more. */
bool tuner_is_due(const Tuner *tuner, Ticks search_ticks, double share);
/* How many new samples it wants before its next step; 0 if those that it has will do. */
size_t tuner_samples_wanted(const Tuner *tuner, Ticks search_ticks);
/* Takes over the samples. Their drawing, from the tick `begun` on, counts as tuning. */
void tuner_set_samples(Tuner *tuner, SampleVector *samples, Ticks begun, Ticks search_ticks);
/* Does one piece of work, of a size that suits its ticks so far. True if it has found a useful
 * partitioning, which diversifier_publish hands out. */
bool tuner_step(Tuner *tuner, Budget *budget);
/* Some steps of each kind, however little it gains. */
void tuner_try_all(Tuner *tuner, Budget *budget);
