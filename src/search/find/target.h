/* What a search aims for: the goal, an atom, or a state from which a known plan goes on. */
#pragma once

#include "search/walk.h"

/* Where a search is to get: to a state from which the steps `tail` can be taken. All borrowed. */
typedef struct {
    IdList atoms;    /* of the relaxed task, for FF */
    Condition test;  /* holds there */
    IdList formulas; /* and so do these */
    IdList tail;
    IdList subgoals; /* of the route, which must be met by then */
    bool ends_plan;  /* the tail must then complete a plan, and all subgoals guide */
    /* Optional. By subgoal, the fewest last steps of the tail's plan that see to it. */
    const uint32_t *met_within;
} SearchTarget;

/* Any plan. */
SearchTarget goal_target(const SearchProblem *problem);
/* Makes FF's relaxed plan one for the target, from the state last explored. False if none is. */
bool plan_for_target(const SearchProblem *problem, const Word *state, const SearchTarget *target);
/* Whether the walk ends at the target. It keeps its steps. */
bool ends_at_target(Walk *walk, const SearchTarget *target);
