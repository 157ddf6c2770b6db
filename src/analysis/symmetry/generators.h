/* Permutations of the facts that map the actions and the goal onto themselves. Two states that one
 * of them relates have equally many plans of each length, wherever the task starts. */
#pragma once

#include "analysis/finite_domain/fd_task.h"

/* Each maps every point, a position in the list of facts that was given, to its image. */
typedef VECTOR(uint32_t *) Permutations;

/* Generators of the symmetries over `facts`, the ones that change and matter. They may generate
 * only a part of the group, as the search for them stops after `seconds`. */
Permutations symmetry_find(const FdTask *fd_task, const IdVector *facts, double seconds);
void permutations_free(Permutations *permutations);
