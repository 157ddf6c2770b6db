/* A task under a scope, with what guides the satisficing searches in it: FF, which knows of the
 * bans and aims for the subgoals too.
 *
 * Steps do not check the bound on length, since a plan that is too long can still be shortened. */
#pragma once

#include "analysis/scoped_task.h"
#include "search/tools.h"

typedef struct {
    SearchTools *tools;
    const Task *task;
    const NormalScope *scope;
    ScopedTask *scoped;
    FfCounter *weights;
    AllowanceBounds *allowance_bounds;
    double steps_per_cost; /* makes costs comparable to lengths; 0 without a bound on cost */
} SearchProblem;

/* The tools must be prepared. */
SearchProblem *problem_new(SearchTools *tools, const NormalScope *scope);
/* Accepts NULL. */
void problem_free(SearchProblem *problem);

/* Replaces `found` by the operators that apply and that the prefix and the bans allow. */
void problem_applicable(const SearchProblem *problem, const Word *state, IdVector *found);

/* Whether these prove that all plans from the state break a quota or a deadline. */
bool problem_fails_pdbs(const SearchProblem *problem, const Word *state, Budget *budget);
bool problem_fails_lmcut(const SearchProblem *problem, const Word *state, Budget *budget);

/* Starts the tools' FF at the state. */
void problem_explore(const SearchProblem *problem, const Word *state);
/* Extends FF's plan by the subgoal's cheapest member, if it is open. False if that cannot be. */
bool problem_plan_subgoal(const SearchProblem *problem, const Word *state, const Subgoal *subgoal);
/* Makes FF's plan one for the deadline alone. */
void problem_plan_deadline(const SearchProblem *problem, const Word *state,
                           const Allowance *deadline);
