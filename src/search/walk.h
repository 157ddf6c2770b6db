/* A sequence of steps from the start of a search problem, with the states along it. */
#pragma once

#include "search/problem.h"

typedef struct {
    const SearchProblem *problem;
    Plan steps;
    VECTOR(Word) states; /* its count is unused */
} Walk;

/* Without steps. */
Walk walk_new(const SearchProblem *problem);
void walk_free(Walk *walk);

/* Adds the step if it is possible. */
bool walk_take(Walk *walk, OperatorId op);
/* Adds steps up to the first that is impossible, and tells whether that was all of them. */
bool walk_take_all(Walk *walk, IdList steps);
/* Makes the walk these steps, as far as they are possible, and tells whether they are a plan of
 * any length. They must not be the walk's own. */
bool walk_replay(Walk *walk, IdList steps);
/* Whether the steps are a plan of the scope, with its horizon and any ban on loops. */
bool is_plan_of(const SearchProblem *problem, const Plan *plan);
/* Makes the walk the first steps of another. */
void walk_branch(Walk *walk, const Walk *other, size_t steps);
/* For a step that is impossible, adds the most similar one that gives some of the same facts. */
bool walk_take_similar(Walk *walk, OperatorId id);
/* Adds the step that best gives back what the operator deletes, if any is needed and possible. */
void walk_take_inverse(Walk *walk, OperatorId id);
/* Moves some steps past others that they commute with. The end state stays the same. */
void walk_shuffle(Walk *walk, size_t moves);

static inline const Word *walk_state(const Walk *walk, size_t steps) {
    return walk->states.items + steps * walk->problem->scoped->words;
}

static inline const Word *walk_end(const Walk *walk) {
    return walk_state(walk, walk->steps.count);
}
