/* Symmetry reduction, as in orbit space search: states with the same future share a key.
 *
 * A key leaves out the facts that no condition reads, and sorts interchangeable objects. Equal keys
 * imply equally many plans of each length. Symmetric states usually get equal keys, but need not.
 */
#pragma once

#include "analysis/finite_domain/fd_task.h"
#include "analysis/symmetry/group.h"

/* A true point (see group.h) sets these bits of a key, counted from `first_bit`. */
typedef struct {
    uint32_t first_bit, bits;
} PointCode;

typedef struct {
    const FdTask *fd_task;
    uint32_t key_words;
    /* Without orbits a key is the packed state under this mask. */
    Word *read_bits;
    /* With orbits it encodes a set of the group's points: the facts that change and are read, and
     * the bits of the fluents. */
    SymmetryGroup *group;
    PointCode *codes;
} SymmetryReduction;

/* NULL if no two states would fall together. */
SymmetryReduction *reduction_new(const FdTask *fd_task);
void reduction_free(SymmetryReduction *reduction);
