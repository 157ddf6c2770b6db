/* Lower bounds on the cost from a state to the goal: the larger of pattern databases, which are
 * improved in step with the search's own work, and LM-cut, which is used for as long as it pays.
 *
 * Both count in 32 bits, so costs are scaled down for them, rounding down. */
#pragma once

#include "analysis/heuristics/lmcut.h"
#include "ddnnf/costs/partitions.h"

#define COST_DEAD_END INT64_MAX

/* What a state keeps of LM-cut's work: the cuts of a state on the way to it, and the step from
 * there. {0} is none. */
typedef struct {
    uint32_t first; /* in CostHeuristic.cuts */
    OperatorId step;
} InheritedCuts;

/* What tells whether LM-cut pays. */
typedef struct {
    double gain, work;    /* of its recent estimates: how far above the others, and how slow */
    double doubling_cost; /* how far the frontier moves while the search doubles */
    Cost frontier;        /* at the last doubling */
    size_t expansions, trial_work;
} CutRecord;

typedef struct {
    const PrunedTask *pruned;
    Cost unit;
    CostPartitions partitions;
    uint32_t version;    /* grows whenever the pattern databases get better */
    size_t work;         /* of the searches, in the units of CostPartitions */
    size_t eager_rounds; /* of improving them at once, under PLANSCOPE_EAGER=1 */

    RelaxedTask *relaxed;
    LmCut *lmcut;
    CutVector cuts; /* lists that end with NULL; the first is empty */
    CutRecord record;
    Word *facts, *value_set;
} CostHeuristic;

/* Borrows the task. */
CostHeuristic *cost_heuristic_new(const PrunedTask *pruned);
/* Accepts NULL. */
void cost_heuristic_free(CostHeuristic *heuristic);

/* The quick bound, or COST_DEAD_END. */
Cost cost_heuristic_pdbs(CostHeuristic *heuristic, const StateView *view);
/* The slow one, or 0 where it would not pay. Updates the inheritance to
 * the state's own cuts, or to none. */
Cost cost_heuristic_lmcut(CostHeuristic *heuristic, const StateView *view, InheritedCuts *cuts,
                          Budget *budget);
/* Tells it of a state that the search has expanded, and the cost at which it did. */
void cost_heuristic_note_expansion(CostHeuristic *heuristic, const StateView *view, Cost frontier,
                                   size_t successors, Budget *budget);
