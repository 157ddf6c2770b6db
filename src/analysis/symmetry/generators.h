/* Permutations of the facts that map the operators and the goal onto themselves. Two states that
 * one of them relates have equally many plans of each length, wherever the task starts. */
#pragma once

#include "task/task.h"

/* Each is an array with the image of every point. */
typedef VECTOR(uint32_t *) Permutations;

/* Generators of the symmetries of some operators over the facts that have a point. They generate
 * only a part of the group if the search for them takes too long or runs out of memory. There are
 * none in a task with numeric fluents. */
Permutations symmetry_find(const Task *task, const Word *operators, const uint32_t *point_of,
                           uint32_t point_count);
/* Whether the operator is plain STRIPS. Every symmetry fixes the others. */
bool symmetry_may_move(const Task *task, OperatorId id);
void permutations_free(Permutations *permutations);
