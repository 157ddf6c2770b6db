/* The subgroup that keeps some things as they are: the start, the costs, the atoms of a query.
 *
 * As in nauty, it is an ordered partition of the rows into cells, within which rows may still be
 * exchanged. A row that is alone in its cell is pinned. Keeping one more thing refines the
 * partition. What is to be kept is given as a colouring of the atoms. */
#pragma once

#include "analysis/symmetry/group.h"
#include "query/query.h"

typedef struct {
    const SymmetryGroup *group;
    /* By row. Cells are ordered, and each is named by the number of rows in those before it. So the
     * parts of a cell that is split stay between its neighbours. */
    Row *cell_of;
    Word *remembered; /* the group's forgotten facts that are no longer ignored, and are fixed */
} Stabiliser;

/* The whole group, which it borrows. */
Stabiliser stabiliser_new(const SymmetryGroup *group);
Stabiliser stabiliser_copy(const Stabiliser *stabiliser);
bool stabiliser_equal(const Stabiliser *a, const Stabiliser *b);
void stabiliser_free(Stabiliser *stabiliser);

/* Keeps a colour for each AtomId. Forgotten facts whose colour is not 0 are remembered. The colours
 * are from stabiliser_new_colours, and are freed. */
void stabiliser_keep_colours(Stabiliser *stabiliser, uint64_t *colours);
uint64_t *stabiliser_new_colours(const Stabiliser *stabiliser);
void stabiliser_keep_start(Stabiliser *stabiliser);
void stabiliser_keep_costs(Stabiliser *stabiliser);
/* Afterwards the subgroup maps the plans that satisfy a query to others that do. */
void stabiliser_keep_queries(Stabiliser *stabiliser, Constraints queries);
/* Pins every row and, if wanted, remembers every fact. */
void stabiliser_pin_all(Stabiliser *stabiliser, bool remember);
/* Whether that would change nothing. */
bool stabiliser_is_trivial(const Stabiliser *stabiliser, bool remembers);

/* The reverse: makes one cell of two, in one orbit. This renames the cells. */
void stabiliser_join(Stabiliser *stabiliser, Row a, Row b);
/* The first row of this one's cell. Exchanges with it generate the subgroup. */
Row stabiliser_leader(const Stabiliser *stabiliser, uint32_t row);
size_t stabiliser_cell_size(const Stabiliser *stabiliser, Row row);

/* The classes of the trivial group: each AtomId by itself. */
AtomId *atoms_apart(const Task *task);
/* For each AtomId the least one that the subgroup maps it to. The caller frees it. */
AtomId *stabiliser_classes(const Stabiliser *stabiliser);
/* As permutations of the AtomIds. */
Permutations stabiliser_generators(const Stabiliser *stabiliser);

/* For each fact, or each operator, the first that a symmetry relates it to which keeps the start,
 * the costs and the constraints. Such atoms have the same verdicts, shares and significance,
 * untimed and at each step. The group is from group_of_task, and the caller frees the result. */
uint32_t *interchangeable_atoms(const SymmetryGroup *group, Constraints constraints, bool facts);
