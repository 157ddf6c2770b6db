/* Symmetries in a form that is cheap to apply: orbits of interchangeable objects.
 *
 * An orbit is a matrix of points. A row lists the points that speak of one object, such as a ball,
 * and all rows list them in the same order. Exchanging any two rows is a symmetry, so sorting them
 * is one too. This is known as row interchangeability. */
#pragma once

#include "analysis/symmetry/generators.h"

enum { MOST_ORBITS = 64 }; /* a set of orbits is one word */

typedef struct {
    uint32_t row_count, row_length;
    IdVector points; /* row after row */
    Word disturbs;   /* the other orbits that share points with it */
} Orbit;

typedef VECTOR(Orbit) OrbitVector;

OrbitVector orbits_find(const Permutations *generators, uint32_t point_count);
void orbits_free(OrbitVector *orbits);
