/* What ties a symmetry-reduced circuit to real plans: the permutation on each edge. This is the
 * annotated quotient structure of Emerson and Sistla.
 *
 * A node stands for its sorted state under any renaming of rows. The rows of a sorted state are
 * called positions, and a frame says which real row is at each position. An edge applies an
 * operator to the sorted state and sorts again, which moves the positions. */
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
    /* For each position, the first of its block: a run of rows of which the state says the same. */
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
