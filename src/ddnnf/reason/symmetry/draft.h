/* An unfolded circuit while it is being built. A copy's tag is the number of its coset
 * (node_code.h), of which there are few. Every copy lies on a plan, so the result needs no
 * trimming. */
#pragma once

#include "ddnnf/reason/graph/copies.h"
#include "ddnnf/reason/symmetry/node_code.h"

typedef struct {
    NodeCode *code;
    Copies copies;
    Interner cosets;
    IdVector in_quotient,
        origins; /* for each node and each edge, the quotient's that it stands for */
} Draft;

/* For one node's edges and their targets. */
static inline bool draft_make_room(Draft *draft, size_t degree) {
    return copies_make_room(&draft->copies, degree) &&
           WORK_RESERVE(draft->copies.work, draft->in_quotient, degree) &&
           WORK_RESERVE(draft->copies.work, draft->origins, degree);
}

static inline uint32_t draft_number(Draft *draft, const Word *coset) {
    return intern(&draft->cosets, coset, draft->code->words * sizeof *coset);
}

static inline const Word *draft_coset(const Draft *draft, NodeId node) {
    return intern_key(&draft->cosets, draft->copies.tags.items[node]);
}

/* As copies_reach. */
static inline NodeId draft_reach(Draft *draft, NodeId base, NodeId in_quotient, uint32_t coset,
                                 uint32_t from_start, uint32_t to_goal) {
    const NodeId node = copies_reach(&draft->copies, base, coset, from_start, to_goal);
    if (node == draft->in_quotient.count)
        draft->in_quotient.items[draft->in_quotient.count++] = in_quotient;
    return node;
}

static inline void draft_add_edge(Draft *draft, Edge edge, size_t origin) {
    copies_add_edge(&draft->copies, edge);
    draft->origins.items[draft->origins.count++] = (uint32_t)origin;
}

/* Frees the draft. If it is wanted and the work has not failed, gives its circuit, which has the
 * horizon of `like`. In any case hands over the origins of its edges. */
Circuit *draft_finish(Draft *draft, const Circuit *like, bool wanted, uint32_t **origins);
