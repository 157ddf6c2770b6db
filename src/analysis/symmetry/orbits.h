/* Symmetries in a form that is cheap to apply: orbits of interchangeable objects.
 *
 * The group acts on points, which are the facts that matter. An orbit is a matrix of points. A row
 * lists the points that speak of one object, such as a ball, and all rows list them in the same
 * order. Exchanging any two rows is a symmetry, so sorting them is one too. This is known as row
 * interchangeability. */
#pragma once

#include "analysis/symmetry/generators.h"

enum { MOST_ORBITS = 64 }; /* a set of orbits is one word */

/* Numbered across all orbits. */
typedef uint16_t Row;

typedef struct {
    Row row;
    uint32_t column;
} OrbitPlace;

typedef struct {
    Row first_row;
    uint32_t row_count, row_length;
    IdVector points;      /* row after row */
    OrbitPlace *place_of; /* by point, for its own */
    Word disturbs;        /* the other orbits that share points with it */
} Orbit;

static inline const uint32_t *orbit_row(const Orbit *orbit, uint32_t row) {
    return orbit->points.items + (size_t)(row - orbit->first_row) * orbit->row_length;
}

typedef VECTOR(Orbit) OrbitVector;

/* The exchanges of any two of the orbits commute. */
OrbitVector orbits_find(const Permutations *generators, uint32_t point_count);
void orbits_free(OrbitVector *orbits);
