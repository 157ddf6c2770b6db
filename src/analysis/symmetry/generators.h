/* Permutations of the facts and fluents that map the operators, the rules and the goal onto
 * themselves. Two states that one of them relates have equally many plans of each length, wherever
 * the task starts. */
#pragma once

#include "task/task.h"

/* Each is an array with the image of every point. */
typedef VECTOR(uint32_t *) Permutations;

/* A key has room for neither times nor very many values. */
static inline bool symmetry_takes(const Task *task) {
    enum { MOST_FLUENTS = 256 };
    return !task->fluent_count || (!task->zones && task->fluent_count <= MOST_FLUENTS);
}

/* Generators of the symmetries of some operators over the facts that have a point. Every derived
 * fact has one, and any other that a condition reads without one keeps its initial value. They
 * generate only a part of the group if the search for them takes too long or runs out of memory.
 * The last points are the bits of the fluents, WORD_BITS of each. The task must be one that
 * symmetry takes. */
Permutations symmetry_find(const Task *task, const Word *operators, const uint32_t *point_of,
                           uint32_t point_count);
/* What every symmetry keeps of a conditional effect: its cost, and its changes to facts without a
 * point. */
uint64_t symmetry_effect_colour(const Effect *effect, const uint32_t *point_of);
/* The same of a quantity, apart from its parts, where it plays this role. */
uint64_t symmetry_quantity_colour(const Quantity *quantity, uint64_t role);
void permutations_free(Permutations *permutations);
