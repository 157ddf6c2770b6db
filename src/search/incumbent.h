/* The best plan of a search problem so far, and the lower bound on its length. The planner's
 * methods share this and nothing else. */
#pragma once

#include "search/improve/elimination.h"
#include "search/inner_graph.h"
#include "search/turns.h"

enum { RECENT_PLANS = 8 };

typedef struct {
    const SearchProblem *problem;
    Walk start; /* the prefix */
    bool has_best;
    BasePlan best;         /* keeps the conjuncts, but may be too long */
    uint32_t least_length; /* no plan that keeps them is shorter; UINT32_MAX if none does */

    BasePlan rough; /* a new plan, while `trimming` is unfinished */
    Elimination trimming;
    Plan recent[RECENT_PLANS]; /* the latest that were offered, whether better or not */
    size_t recent_count;
} Incumbent;

Incumbent incumbent_new(const SearchProblem *problem);
void incumbent_free(Incumbent *incumbent);

/* Takes in a plan of any length that keeps the conjuncts, and starts to trim it. */
void incumbent_offer(Incumbent *incumbent, const Plan *plan);
/* One pass of action elimination over the plan last offered. */
MUST_CHECK bool incumbent_trim(Incumbent *incumbent, Budget *budget, Error *error);
/* Takes in that no plan is shorter. */
void incumbent_raise(Incumbent *incumbent, uint32_t least_length);
/* The most steps of a plan that would be news. */
uint32_t incumbent_bound(const Incumbent *incumbent);
/* A new graph around its best and recent plans, or NULL if that does not fit. */
MUST_CHECK InnerGraph *incumbent_graph(const Incumbent *incumbent, size_t most_states,
                                       Budget *budget, Error *error);

static inline bool incumbent_has_plan(const Incumbent *incumbent) {
    return incumbent->has_best &&
           incumbent->best.plan.count <= incumbent->problem->scope->max_length;
}

static inline bool incumbent_is_refuted(const Incumbent *incumbent) {
    return incumbent->least_length == UINT32_MAX ||
           incumbent->least_length > incumbent->problem->scope->max_length;
}
