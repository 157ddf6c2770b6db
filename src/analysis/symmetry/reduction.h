/* Symmetry reduction, as in orbit space search: states with the same future share a key.
 *
 * A key leaves out the facts that no condition reads, and sorts interchangeable objects. Equal keys
 * imply equally many plans of each length. Symmetric states usually get equal keys, but need not.
 */
#pragma once

#include "analysis/finite_domain/fd_task.h"
#include "analysis/symmetry/group.h"

typedef struct {
    const FdTask *fd_task;
    uint32_t key_words;
    /* Without orbits a key is the packed state under this mask. */
    Word *read_bits;
    /* With orbits it is a set of the group's points: the facts that change and are read. */
    SymmetryGroup *group;
    uint32_t *point_of; /* by value, or NO_ID */
} SymmetryReduction;

/* NULL if no two states would fall together. Looks for symmetries for at most `seconds`. */
SymmetryReduction *reduction_new(const FdTask *fd_task, double seconds);
void reduction_free(SymmetryReduction *reduction);

/* A state with its rows sorted. Its successors' keys differ little from its own. */
typedef struct {
    Word *key;
    uint32_t *place_of, *point_at; /* where the sorting took each point, and the reverse */
} SortedState;

SortedState sorted_state_new(const SymmetryReduction *reduction);
void sorted_state_free(SortedState *sorted);

void reduction_load(const SymmetryReduction *reduction, const StateView *view, SortedState *sorted);
/* The key of the state that the action leads to from the one last loaded. */
void reduction_key_after(const SymmetryReduction *reduction, const SortedState *sorted,
                         const StateView *view, const FdOperator *action, const Word *successor,
                         Word *key);

/* How both of the above arrive at a key: they sort some orbits of a set of points. For a state that
 * is all of them, and for its successor those in which it differs from the sorted state. The
 * entries of `row_at` move with the rows. */
void reduction_sort(const SymmetryGroup *group, Word orbits, Word *key, Row *row_at);
