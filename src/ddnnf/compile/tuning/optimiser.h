/* Chooses small projections, and divides the costs among them by a linear program. Each program is
 * larger than the last, and starts from its solution. */
#pragma once

#include "analysis/heuristics/pdb/optimal_partitioning.h"
#include "analysis/heuristics/pdb/patterns.h"
#include "ddnnf/compile/tuning/keeper.h"

/* Starts as {pool, keeper, random}, which it borrows. */
typedef struct {
    PatternPool *pool;
    SumKeeper *keeper;
    Random *random;
    CostProgram program;
    uint32_t epochs;  /* that the program has had */
    double objective; /* the samples' mean estimate, when it was last looked at */
    bool is_solving;
} Optimiser;

/* About what the first step takes. INT64_MAX if the task is too large, or has a cost other than 1.
 */
Ticks optimiser_opening_ticks(const Projector *projector);
void optimiser_free(Optimiser *optimiser);
/* As tuner_step, for the ticks that it has had itself. The keeper must have samples. */
double optimiser_step(Optimiser *optimiser, Ticks ticks_spent, Budget *budget);
