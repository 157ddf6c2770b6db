/* What a PlanSet holds. */
#pragma once

#include "ddnnf/planset.h"
#include "ddnnf/reason/counting/completions.h"
#include "ddnnf/reason/counting/flow.h"

struct PlanSet {
    unsigned references;
    const Circuit *graph;
    Circuit *own_graph;            /* the same, unless it is borrowed */
    mpz_t count;                   /* zero until counted */
    mpz_t *by_length;              /* for each length 0..limit, once counted */
    Flow counting;                 /* a count that was stopped goes on from here */
    Rounds for_samples, for_ranks; /* kept because walks come in numbers */
};

/* The plans of a circuit, which the set takes over. */
PlanSet *planset_of(Circuit *graph);
/* The set's graph, with a real state at each node and a real operator on each edge. It lives as
 * long as the set. NULL if the work fails. */
const Circuit *planset_concrete_graph(PlanSet *set, Work *work);

MUST_CHECK bool planset_ensure_counted(PlanSet *set, Work *work);
/* As planset_shares, given the verdicts of the kind. Timed kinds need only their range. */
MUST_CHECK bool shares_of_verdicts(PlanSet *set, const Verdicts *verdicts, Shares *shares,
                                   Work *work);

/* The limbs of the count of a counted set; at least one. */
static inline size_t count_limbs(const PlanSet *set) {
    return mpz_sgn(set->count) ? mpz_size(set->count) : 1;
}
