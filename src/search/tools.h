/* What all parts of the search engine share, whatever the scope. */
#pragma once

#include "analysis/analysis.h"
#include "analysis/heuristics/ff.h"
#include "search/allowances.h"
#include "search/plan_pool.h"
#include "search/time/timed_relaxation.h"

typedef struct {
    Analysis *analysis;
    const Task *task;
    PlanPool pool;
    Random random;

    /* Set by tools_prepare: */
    const RelaxedTask *relaxed;
    const SuccessorGenerator *successors;
    Ff ff;
    FfCounter *unit_weights;
    Ticks evaluation_ticks; /* about what FF takes for one state */
    uint32_t *demand;       /* by fact; all 0 outside look_ahead */

    const PrunedTask *pruned; /* NULL until tools_prune has it */
    CountingHeuristics counting;
    TimedRelaxation *timed; /* NULL until it is asked for */
} SearchTools;

SearchTools tools_new(Analysis *analysis, uint64_t seed);
void tools_free(SearchTools *tools);
void tools_prepare(SearchTools *tools);
/* The tools must be prepared, and the task must have time. */
TimedRelaxation *tools_timed_relaxation(SearchTools *tools);
/* Gets the operators that h^2 rules out, and leaves them out of all searches from now on. */
MUST_CHECK bool tools_prune(SearchTools *tools, Budget *budget, Error *error);

static inline bool is_usable(const SearchTools *tools, OperatorId op) {
    return !tools->pruned || bitset_has(tools->pruned->usable, op);
}

/* A number below the bound, which is positive. */
static inline uint32_t draw(SearchTools *tools, size_t bound) {
    return (uint32_t)((random_word(&tools->random) >> 32) * bound >> 32);
}

/* Term `index` of 1 1 2 1 1 2 4 ..., the restart schedule of Luby, Sinclair and Zuckerman. */
int64_t luby(uint64_t index);
