/* A reduced circuit under a subgroup, in which the objects that a question names can be told apart.
 *
 * A node of an unfolded circuit is a node of the circuit that it came from, together with a coset:
 * a set of frames that the subgroup cannot tell apart (coset_code.h). It keeps one edge for each
 * real step, so walks and plans still match one to one, and every count is right. Its state and
 * labels are those under one frame of the coset. So they are real for the atoms that the subgroup
 * fixes, and otherwise only of the right class. Edges are in the order of the quotient's, not of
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

bool unfolding_keeps_start(const Unfolding *unfolding);

/* Unfolds a circuit, which is not empty, under a subgroup, by a search for the copies that lie on
 * plans, and sets the origins of `finer`. All of the quotient is annotated. NULL if the work fails,
 * or the result has or is heading for more than `most_edges`. The result borrows `finer`. */
Circuit *circuit_unfold(const Circuit *graph, const Unfolding *unfolding, Unfolding *finer,
                        size_t most_edges, Work *work);
/* An estimate, from a sample of the nodes, of the edges that pinning every row would give, or 0.
 * The circuit's group must keep the start, and all of the quotient be annotated. */
double unfolding_whole_edges(const Circuit *graph, const Unfolding *unfolding);
/* The unfolding of a product of an unfolded circuit. Takes over its origins (graph/product.h). */
Unfolding *unfolding_of_product(const Unfolding *unfolding, Circuit *product, uint32_t *origins);

static inline size_t unfolding_origin(const Unfolding *unfolding, size_t edge) {
    return unfolding->origins ? unfolding->origins[edge] : edge;
}
