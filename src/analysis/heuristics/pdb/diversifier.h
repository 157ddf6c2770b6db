/* Diversification (Seipp, Keller and Helmert, JAIR 2020): keeps those cost partitionings that raise
 * the estimates of sample states. */
#pragma once

#include "analysis/heuristics/pdb/cost_partitioning.h"

typedef struct {
    Value *values;    /* by variable */
    Estimate allowed; /* any higher estimate prunes the state */
    Estimate floor;   /* what the other heuristics give */
    Estimate bound;   /* with the partitionings too */
} Sample;

typedef VECTOR(Sample) SampleVector;

/* Starts as {fd_task, step_cost}. */
typedef struct {
    const FdTask *fd_task;
    double step_cost; /* of a usual action */
    PdbTablesVector partitionings;
    PdbTablesVector retired; /* the search may still be reading them */
    SampleVector samples;
} Diversifier;

void diversifier_free(Diversifier *diversifier);
/* Replaces the partitionings that the search reads by the current ones, which it borrows. */
void diversifier_publish(Diversifier *diversifier, PdbTablesVector *published);
/* Takes over the samples, and drops the partitionings that do too little for them. */
void diversifier_set_samples(Diversifier *diversifier, SampleVector *samples);
/* Keeps a copy if it is worth looking up. Returns the rise of the samples' mean bound, in steps. */
double diversifier_offer(Diversifier *diversifier, const CostPartitioning *sum, Budget *budget);
