/* An unfolded circuit while it is being built. Each copy of a node is tagged with the number of its
 * coset (coset_code.h). Every copy lies on a plan, so the result needs no trimming. */
#pragma once

#include "ddnnf/reason/graph/copies.h"
#include "ddnnf/reason/symmetry/coset_code.h"

typedef struct {
    CosetCode *code;
    Copies copies;
    Interner cosets;
    IdVector in_quotient,
        origins; /* for each node and each edge, the quotient's that it stands for */
} CosetGraph;

/* For one node's edges and their targets. */
static inline bool coset_graph_make_room(CosetGraph *result, size_t degree) {
    return copies_make_room(&result->copies, degree) &&
           WORK_RESERVE(result->copies.work, result->in_quotient, degree) &&
           WORK_RESERVE(result->copies.work, result->origins, degree);
}

static inline uint32_t coset_number(CosetGraph *result, const Word *coset) {
    return intern(&result->cosets, coset, result->code->words * sizeof *coset);
}

static inline const Word *coset_of_node(const CosetGraph *result, NodeId node) {
    return intern_key(&result->cosets, result->copies.tags.items[node]);
}

/* As copies_reach. */
static inline NodeId coset_graph_reach(CosetGraph *result, NodeId base, NodeId in_quotient,
                                       uint32_t coset, uint32_t from_start, uint32_t to_goal) {
    const NodeId node = copies_reach(&result->copies, base, coset, from_start, to_goal);
    if (node == result->in_quotient.count)
        result->in_quotient.items[result->in_quotient.count++] = in_quotient;
    return node;
}

static inline void coset_graph_add_edge(CosetGraph *result, Edge edge, size_t origin) {
    copies_add_edge(&result->copies, edge);
    result->origins.items[result->origins.count++] = (uint32_t)origin;
}

/* Frees the graph. If it is wanted and the work has not failed, gives its circuit, which has the
 * horizon of `like`. In any case hands over the origins of its edges. */
Circuit *coset_graph_finish(CosetGraph *result, const Circuit *like, bool wanted,
                            uint32_t **origins);
