/* An admissible heuristic for A* under the operators' costs, or with 1 for each step: pattern
 * databases, which are tuned while the search runs, and LM-cut, which is used for as long as it
 * pays.
 *
 * LM-cut counts in 32 bits and pattern databases in 16, so costs are scaled down, rounding down. */
#pragma once

#include "analysis/finite_domain/pruned_task.h"
#include "analysis/heuristics/lmcut_policy.h"
#include "analysis/heuristics/pdb/tuner.h"
#include "analysis/price.h"

#define COST_DEAD_END INT64_MAX

/* What a state keeps of LM-cut's work: the cuts of a state on the way to it, and the step from
 * there. {0} is none. */
typedef struct {
    uint32_t first; /* in CostHeuristic.cuts */
    OperatorId step;
} InheritedCuts;

typedef struct {
    const PrunedTask *pruned;
    Measure measure;
    Word *counted;      /* NULL, or the only operators whose steps count for the length */
    Cost unit;          /* of LM-cut's costs */
    uint32_t version;   /* grows whenever the pattern databases get better */
    Ticks search_ticks; /* of all searches, without tuning */
    size_t expansions;

    Tuner *tuner; /* NULL until the search has proved costly */
    Cost pdb_unit;
    PdbTablesVector partitionings; /* the tuner's */
    Value *recent_states;          /* a ring of expanded states, each by variable */
    size_t recent_count;
    Column *values;
    VECTOR(Column) places;
    size_t h2_tests, h2_dead_ends;

    RelaxedTask *relaxed;
    LmCut *lmcut;
    CutVector cuts;           /* lists that end with NULL; the first is empty */
    LmCutPolicy lmcut_policy; /* its benefit is by how much it exceeds the PDBs */
    Ticks lmcut_ticks;
    double doubling_cost; /* how far the frontier moves while the search doubles */
    Cost last_frontier;   /* at the last doubling */
    Word *facts, *value_set;
} CostHeuristic;

/* Borrows the task. */
CostHeuristic *cost_heuristic_new(const PrunedTask *pruned, Measure measure);
/* The same by length, where only the steps of these operators count. Takes over the set. */
CostHeuristic *cost_heuristic_counting(const PrunedTask *pruned, Word *counted);
/* Accepts NULL. */
void cost_heuristic_free(CostHeuristic *heuristic);

/* The least that a step by the operator counts for. */
static inline Cost cost_heuristic_weight(const CostHeuristic *heuristic, OperatorId id) {
    return heuristic->measure == MEASURE_COST
               ? heuristic->pruned->fd_task->task->operators[id].cost
               : !heuristic->counted || bitset_has(heuristic->counted, id);
}

/* The quick bound, or COST_DEAD_END. */
Cost cost_heuristic_pdbs(CostHeuristic *heuristic, const StateView *view);
/* The pattern databases' part of that, for up to LANE_COUNT packed states. */
void cost_heuristic_pdbs_of_many(CostHeuristic *heuristic, const Word *packed, size_t count,
                                 Cost *bounds);
/* The slow one, or 0 where it would not pay. Replaces `cuts` by the state's own, or by none. */
Cost cost_heuristic_lmcut(CostHeuristic *heuristic, const StateView *view, InheritedCuts *cuts,
                          Budget *budget);
/* The bound that the cuts alone give, which takes next to no time. */
Cost cost_heuristic_inherited(const CostHeuristic *heuristic, InheritedCuts cuts);
/* Tells it of a state that the search has expanded, and the cost at which it did. */
void cost_heuristic_note_expansion(CostHeuristic *heuristic, const StateView *view, Cost frontier);
/* Tells it of the search's work, its own estimates included, and tunes in proportion. */
void cost_heuristic_note_search(CostHeuristic *heuristic, Ticks ticks, Cost frontier,
                                Budget *budget);
