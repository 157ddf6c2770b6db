/* Proofs that a search problem has no plan, or no short one. Each starts as {0}, and goes on where
 * it was stopped. */
#pragma once

#include "analysis/heuristics/lmcut.h"
#include "search/incumbent.h"

/* LM-cut, with the required operators forced. */
typedef struct {
    LmCut *lmcut;
    uint32_t forced_steps;
    bool is_done;
} CutBound;

MUST_CHECK bool cut_bound_raise(CutBound *bound, Incumbent *incumbent, Budget *budget,
                                Error *error);

/* The task's mutexes, and then h^2 without the banned operators. The tools must have the pruned
 * task.
 */
typedef struct {
    PrunedTask *pruned;
    bool is_done;
} MutexProof;

MUST_CHECK bool mutex_proof_run(MutexProof *proof, Incumbent *incumbent, Budget *budget,
                                Error *error);
