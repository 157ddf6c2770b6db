/* A group of symmetries of a task's operators and goal, and its action on facts and operators.
 *
 * The bits of a state that it permutes are numbered as points: facts, and then all bits of each
 * fluent, since equal values are equal words. It is a product of symmetric groups, one for
 * each orbit of interchangeable objects, in which an object is a row of points. So an element is a
 * permutation of the rows of all orbits: an array with each row's image. It need not fix the start
 * or respect the operators' own costs; see stabiliser.h. A group never changes, and any thread may
 * read it. */
#pragma once

#include "analysis/symmetry/orbits.h"

#include <stdatomic.h>

/* One range for the facts, then the operators, and last the fluents. */
typedef uint32_t AtomId;

static inline AtomId atom_id_of(const Task *task, bool fact, uint32_t id) {
    return fact ? id : task->fact_count + id;
}

static inline AtomId atom_id_of_fluent(const Task *task, FluentId fluent) {
    return task->fact_count + task->operator_count + fluent;
}

typedef struct SymmetryGroup {
    atomic_uint references;
    const Task *task;
    IdVector facts;       /* of each point, or its bit in a state */
    uint32_t *point_of;   /* by bit of a state, or NO_ID */
    uint32_t fact_points; /* how many of the points are facts */
    /* Facts that change but are no points. No condition reads them, and the group is a group of
     * symmetries only as long as they are ignored. */
    Word *forgotten;

    OrbitVector orbits;
    uint32_t row_count;
    Word *orbits_of; /* by point */

    IdVector *atoms_of_row; /* those that an exchange with this row may move */
    IdVector *rows_of_operator;
    /* Operators with the same conditions and effects over the points are twins. The group keeps
     * their order. */
    OperatorId *first_twin;
    struct OperatorShapes *shapes;
} SymmetryGroup;

/* The symmetries of these operators over these facts, which must include each fact that changes and
 * that a condition reads, and every derived one. Finds only a subgroup where symmetry_find gives
 * up. */
SymmetryGroup *group_new(const Task *task, const Word *operators, const Word *facts,
                         const Word *forgotten);
/* The same over all operators and facts. */
SymmetryGroup *group_of_task(const Task *task);
/* Both accept NULL. The last reference frees the group. */
SymmetryGroup *group_share(SymmetryGroup *group);
void group_free(SymmetryGroup *group);

/* The caller frees it. */
Row *group_identity(const SymmetryGroup *group);
OperatorId group_operator_image(const SymmetryGroup *group, const Row *element, OperatorId id);
AtomId group_atom_image(const SymmetryGroup *group, const Row *element, AtomId atom);

static inline uint32_t group_point_image(const SymmetryGroup *group, const Row *element,
                                         uint32_t point) {
    for (Word left = group->orbits_of[point]; left; left &= left - 1) {
        const Orbit *orbit = &group->orbits.items[__builtin_ctzll(left)];
        const OrbitPlace place = orbit->place_of[point];
        point = orbit_row(orbit, element[place.row])[place.column];
    }
    return point;
}

/* The first of its points. */
static inline uint32_t group_fluent_point(const SymmetryGroup *group, FluentId fluent) {
    return group->fact_points + fluent * WORD_BITS;
}

/* States are sorted as if these were false: the other points decide them. */
static inline bool group_point_is_derived(const SymmetryGroup *group, uint32_t point) {
    return point < group->fact_points && group->facts.items[point] >= group->task->basic_fact_count;
}

static inline Word group_all_orbits(const SymmetryGroup *group) {
    return group->orbits.count ? ~(Word)0 >> (WORD_BITS - group->orbits.count) : 0;
}

static inline void rows_exchange(Row *rows, size_t a, size_t b) {
    const Row held = rows[a];
    rows[a] = rows[b];
    rows[b] = held;
}
