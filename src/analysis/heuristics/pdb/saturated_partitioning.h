/* Divides the actions' costs among projections, in a dynamic greedy order (Seipp, SoCS 2017).
 *
 * A projection bids what is left of the cost of its abstract plan for a state. That bounds what it
 * can add there, and takes no search, so those with nothing to add are never searched. */
#pragma once

#include "analysis/heuristics/pdb/cost_partitioning.h"
#include "analysis/heuristics/pdb/patterns.h"

typedef struct {
    Pdb pdb;
    double weight; /* of its bids */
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
/* Serves the candidates for a state, the highest first. If `perimeter_only`, each takes only what
 * that state's distance rests on, which leaves more for those after it. */
void scp_saturate_for(ScpBuilder *scp, const Value *state, bool perimeter_only, Budget *budget);
/* Frees the scp. */
CostPartitioning scp_finish(ScpBuilder *scp);
