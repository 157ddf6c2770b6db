/* A reduced circuit under a smaller group, in which the objects that matter can be told apart.
 *
 * A node of an unfolded circuit is a node of the circuit that it came from, together with the block
 * that holds each row, up to exchanges within the stabiliser's cells. It keeps one edge for each
 * real step, so walks and plans stay in one-to-one correspondence and every count is right. Its
 * state and labels are those of one frame that fits. So they are real for whatever the stabiliser
 * keeps, and otherwise only of the right class. Edges are in the order of the quotient's, not of
 * their labels. */
#pragma once

#include "analysis/symmetry/stabiliser.h"
#include "ddnnf/reason/symmetry/quotient.h"

/* How the nodes of a circuit are to be read. */
typedef struct {
    unsigned references;
    Quotient *quotient;
    Stabiliser stabiliser;
    /* For each edge the quotient's that it stands for. NULL if the circuit is the quotient's own.
     */
    uint32_t *origins;
    struct CosetCode *code;
} Unfolding;

/* Shares the quotient, and copies the stabiliser. */
Unfolding *unfolding_new(Quotient *quotient, const Stabiliser *stabiliser);
/* Accepts NULL. The last reference frees it. */
void unfolding_free(Unfolding *unfolding);

/* Unfolds a circuit, which is not empty, under a subgroup, and sets the origins of `finer`. NULL if
 * the work fails, or the result has or is heading for more than `most_edges`. The result borrows
 * `finer`. */
Circuit *circuit_unfold(const Circuit *graph, const Unfolding *unfolding, Unfolding *finer,
                        size_t most_edges, Work *work);
/* For a product of an unfolded circuit, whose edges came from the positions `taken` there. Takes
 * those over, and gives the product's own unfolding. */
Unfolding *unfolding_of_product(const Unfolding *unfolding, Circuit *product, uint32_t *origins);

static inline size_t unfolding_origin(const Unfolding *unfolding, size_t edge) {
    return unfolding->origins ? unfolding->origins[edge] : edge;
}
