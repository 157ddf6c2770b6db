/* A sequence of steps from the start of a routed task, with the points along it. */
#pragma once

#include "search/routed_task.h"

typedef struct {
    const RoutedTask *routed;
    Plan steps;
    VECTOR(Word) points; /* its count is unused */
} Walk;

/* Without steps. */
Walk walk_new(const RoutedTask *routed);
void walk_free(Walk *walk);

/* Adds the step if it is possible. */
bool walk_take(Walk *walk, OperatorId op);
/* Adds steps up to the first that is impossible, and tells whether that was all of them. */
bool walk_take_all(Walk *walk, IdList steps);
/* Makes the walk these steps, as far as they are possible, and tells whether they are a plan of
 * any length. They must not be the walk's own. */
bool walk_replay(Walk *walk, IdList steps);
/* Makes the walk the first steps of another. */
void walk_branch(Walk *walk, const Walk *other, size_t steps);
/* For a step that is impossible, adds the most similar one that gives some of the same facts. */
bool walk_take_similar(Walk *walk, OperatorId id);
/* Adds the step that best gives back what the operator deletes, if any is needed and possible. */
void walk_take_inverse(Walk *walk, OperatorId id);
/* Moves some steps past others that they commute with. The end point stays the same. */
void walk_shuffle(Walk *walk, size_t moves);

static inline const Word *walk_point(const Walk *walk, size_t steps) {
    return walk->points.items + steps * walk->routed->words;
}

static inline const Word *walk_end(const Walk *walk) {
    return walk_point(walk, walk->steps.count);
}
