/* What ties a circuit that is reduced by symmetry to real plans: the permutation on each edge. This
 * is the annotated quotient structure of Emerson and Sistla.
 *
 * A row is one interchangeable object (analysis/symmetry/orbits.h). A node stands for a canonical
 * state, in which the rows are sorted, under any permutation of rows. A position is a place in that
 * sorted order, and a frame is the permutation that says which real row is at each position. A
 * block is a run of positions of which the state says the same. An edge applies an operator to the
 * canonical state and sorts again, which permutes the positions. */
#pragma once

#include "analysis/symmetry/group.h"
#include "base/work.h"
#include "ddnnf/circuit.h"

/* All that an edge does to a frame, which many edges share. Arrays of rows are numbers in the
 * quotient's table. */
typedef struct {
    OperatorId label; /* over the positions of its source */
    uint32_t move;    /* for each of those, its position in the target */
    uint32_t source_blocks, target_blocks;
} QuotientStep;

typedef struct {
    uint32_t sorting; /* for each row of the circuit's own state, its position */
    /* for each position, the first of its block */
    uint32_t blocks;
    bool is_sorted, has_edges;
} QuotientNode;

typedef struct {
    unsigned references;
    const Circuit *circuit;
    const SymmetryGroup *group;
    QuotientNode *nodes;
    uint32_t *step_of; /* by edge */
    Interner steps, arrays;
    NodeId annotated; /* all nodes before this one are */
    struct Annotator *annotator;
} Quotient;

/* Borrows a circuit that has a symmetry group, and annotates only its start. NULL on failure. */
Quotient *quotient_new(const Circuit *circuit, Work *work);
void quotient_free(Quotient *quotient);

/* Fills in the node, its edges, and the blocks of their targets. */
void quotient_annotate(Quotient *quotient, NodeId node);
/* The same for all nodes. If the work fails, the next call goes on from there. */
MUST_CHECK bool quotient_annotate_all(Quotient *quotient, Work *work);

static inline const QuotientStep *quotient_step(const Quotient *quotient, size_t edge) {
    return intern_key(&quotient->steps, quotient->step_of[edge]);
}

static inline const Row *quotient_rows(const Quotient *quotient, uint32_t array) {
    return intern_key(&quotient->arrays, array);
}
