/* Improves the pattern databases while the search runs, in small steps.
 *
 * It is shown samples of the states that the search has to deal with, tries patterns and
 * orders in which they share the costs, and keeps a sum only if it raises the samples' bounds. */
#pragma once

#include "analysis/heuristics/pdb/cost_partitioning.h"
#include "analysis/heuristics/pdb/patterns.h"

typedef struct {
    Value *values;    /* by variable */
    Estimate allowed; /* steps left to the horizon */
    Estimate floor;   /* what the other heuristics give */
    Estimate bound;   /* with the partitions too */
} Sample;

typedef VECTOR(Sample) SampleVector;

typedef struct {
    PatternPool pool;
    CostPartitioningVector partitions;
    CostPartitioningVector retired; /* the search may still be reading them */
    /* The first `fresh_samples` were unpruned when drawn. The others are older ones that a sum has
     * pruned: without them it would look useless, as its states are no longer met. */
    SampleVector samples;
    size_t fresh_samples;
    Random random;
    size_t goals_seeded;
    IdVector fresh;      /* the largest patterns of the latest batch */
    double order_credit; /* seconds to spend on orders before the next batch of patterns */
} Tuner;

Tuner *tuner_new(const FdTask *fd_task, const H2Mutexes *mutexes);
void tuner_free(Tuner *tuner);

/* Replaces the sums that the search reads by the current ones, which it borrows. */
void tuner_publish(Tuner *tuner, CostPartitioningVector *published);

/* Takes over the samples, and drops the sums that do nothing for them. */
void tuner_show(Tuner *tuner, SampleVector *samples);
/* Does one piece of work, of a size that suits `seconds_spent` on tuning so far. Returns by how
 * much the samples' mean bound rose. */
double tuner_step(Tuner *tuner, double seconds_spent, Budget *budget);
