/* Saturated cost partitioning (Seipp, Keller and Helmert, JAIR 2020): each projection in turn keeps
 * the costs that its distances need, and leaves the rest to those after it.
 *
 * The order is greedy and dynamic (Seipp, SoCS 2017). A projection's score for a state is what is
 * left of the cost of its abstract plan. That bounds what it can add there and takes no search, so
 * those with nothing to add are never searched. */
#pragma once

#include "analysis/heuristics/pdb/cost_partitioning.h"
#include "analysis/heuristics/pdb/patterns.h"

typedef struct {
    Pdb pdb;
    double weight; /* of its score */
    IdVector plan; /* its labels that may still have a cost */
    double score;
    bool is_saturated; /* it has no use for any cost that is left */
} ScpCandidate;

typedef struct {
    const Projector *projector;
    uint32_t *costs; /* those that remain, by action */
    VECTOR(ScpCandidate) candidates;
} ScpBuilder;

ScpBuilder scp_new(const PatternPool *pool);
void scp_add(ScpBuilder *scp, const Projection *projection, double weight);
/* Saturates the projections in the greedy order for a state. With `perimeter_only`, see
 * projection_saturate, they may be saturated again later. */
void scp_saturate_for(ScpBuilder *scp, const Value *state, bool perimeter_only, Budget *budget);
/* Frees the builder. */
CostPartitioning scp_finish(ScpBuilder *scp);
