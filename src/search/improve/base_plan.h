/* A known plan to start from and to come back to. Shortcuts, detours and repairs all leave it at
 * some step, and then follow it as far as they can, or search for a state from which the rest of it
 * works again (regression, as in Fritz and McIlraith, ICAPS 2007).
 *
 * Its steps apply in the task, but it need not keep the conjuncts, or reach all of the goal. */
#pragma once

#include "search/find/best_first.h"

typedef struct {
    Plan plan;
    Walk walk;  /* as far as the route allows */
    bool obeys; /* the walk is the whole plan, and is accepted */

    /* Made when a search first needs them: */
    Word *needs; /* after each step, the facts that the rest needs true, and those it needs false */
    uint32_t *met_within; /* see SearchTarget */
    IdVector atoms, literals[2];
} BasePlan;

/* Holds no plan until base_set. */
BasePlan base_new(const SearchProblem *problem);
void base_free(BasePlan *base);
/* The steps must not be the base's own. */
void base_set(BasePlan *base, IdList steps);
/* Reorders a base that keeps the conjuncts. */
void base_shuffle(BasePlan *base, size_t moves);

/* Extends the walk by the base's steps after the first `skipped`. Those that are impossible are
 * left out, or with `substitutes` replaced where they can be. True if that completes a plan, of any
 * length, which `found` then holds. */
bool base_follow(const BasePlan *base, Walk *walk, size_t skipped, bool substitutes, Plan *found);

/* The states from which the base's steps after the first `skipped` are likely to complete a plan.
 * Valid until the next call. */
SearchTarget base_target(BasePlan *base, size_t skipped);

/* Completes the walk to a plan of at most `most_steps` in any of these ways, with at most about
 * `work` of search. The walk keeps its steps. */
SearchOutcome base_rejoin(BasePlan *base, Walk *walk, size_t skipped, uint32_t most_steps,
                          Ticks work, Plan *found, Budget *budget, Error *error);
