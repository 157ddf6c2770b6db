/* Sorts the interchangeable objects of many states at once, by a network that is the same for all
 * of them (merge exchange: Batcher, AFIPS 1968). A state's result depends on no other lane. */
#pragma once

#include "analysis/symmetry/group.h"
#include "base/lanes.h"

enum { ROW_BITS = 16, ROWS_PER_WORD = WORD_BITS / ROW_BITS };

/* `points` has, for each of the group's points, the lanes in which it is true. Unless it is NULL,
 * `origins` gets ROW_BITS bits for each position: the number of the row that was sorted there. */
void rows_sort(const SymmetryGroup *group, Lanes *points, Lanes *origins);
/* The lanes in which a row, which is not its orbit's first, differs from the one before it. */
void rows_compare(const Orbit *orbit, uint32_t row, const Lanes *points, Lanes *differ);
