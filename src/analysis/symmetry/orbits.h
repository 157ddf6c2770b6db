/* Symmetries in a form that is cheap to apply: families of interchangeable rows.
 *
 * A row lists the points that speak of one object, such as a ball, and the rows of a family list
 * them in the same order. Exchanging any two rows is a symmetry, so sorting them is one too. */
#pragma once

#include "analysis/symmetry/generators.h"

enum { MOST_ORBITS = 64 }; /* a set of families is one word */

typedef struct {
    uint32_t row_count, row_length;
    IdVector points; /* row after row */
    Word disturbs;   /* the other families that share points with it */
} Orbit;

typedef VECTOR(Orbit) OrbitVector;

OrbitVector orbits_find(const Permutations *generators, uint32_t point_count);
void orbits_free(OrbitVector *orbits);
