/* What a PlanSet holds. */
#pragma once

#include "ddnnf/planset.h"
#include "ddnnf/reason/counting/completions.h"
#include "ddnnf/reason/counting/flow.h"
#include "ddnnf/reason/graph/product.h"
#include "ddnnf/reason/symmetry/unfolding.h"

struct PlanSet {
    unsigned references;
    const Circuit *graph;
    Circuit *own_graph;                    /* the same, unless it is borrowed */
    mpz_t count;                           /* zero until counted */
    mpz_t *by_length;                      /* for each length 0..limit, once counted */
    Flow counting;                         /* a count that was stopped goes on from here */
    BackwardCounts for_samples, for_ranks; /* kept because walks come in numbers */

    /* Of operators and of facts, once known. Most listings need them. */
    Verdicts untimed_verdicts[2];
    Limb *untimed_shares[2];

    Unfolding *decoding; /* decodes the states of a wholly unfolded graph and of its products */

    /* NULL unless the graph is reduced by symmetry. The rest is for views.h. */
    Unfolding *unfolding;
    PlanSet *if_small;       /* this set or one of those below; NULL until known */
    PlanSet *keeping_start;  /* reduced only by the symmetries of the initial state */
    PlanSet *unfolded[2];    /* every row pinned; without and with the forgotten facts */
    size_t too_few_edges[2]; /* a bound that those exceeded; no try below twice that */
};

/* The plans of a borrowed circuit, which may be reduced. NULL if the work fails. */
PlanSet *planset_over(const Circuit *graph, Work *work);
/* Whether each edge's label is the real operator, and not just one of its class. */
bool planset_has_real_labels(const PlanSet *set);
/* A new reference to the same plans, unfolded under a subgroup of a reduced set's own. NULL if the
 * work fails, or if that would take more than `most_edges`. */
PlanSet *planset_refine(PlanSet *set, const Stabiliser *stabiliser, size_t most_edges, Work *work);
/* The same for any set, under the symmetries that keep the query: a label then matches its atoms
 * just if the real step does. */
PlanSet *planset_keeping(PlanSet *set, const Query *query, Work *work);
/* The plans that satisfy the query or its negation, as a new reference. The set is not empty. */
PlanSet *planset_restrict(PlanSet *set, const Query *query, bool negated, Work *work);
/* Likewise for those of at most `limit` steps that an automaton over the set's graph accepts. */
PlanSet *planset_accepted(PlanSet *set, const PlanAutomaton *automaton, uint32_t limit, Work *work);
/* Likewise for all of at most `limit` steps. */
PlanSet *planset_shorten(PlanSet *set, uint32_t limit, Work *work);

MUST_CHECK bool planset_ensure_counted(PlanSet *set, Work *work);
/* As planset_shares, given the verdicts of the kind. Timed kinds need only their range. */
MUST_CHECK bool shares_of_verdicts(PlanSet *set, const Verdicts *verdicts, Shares *shares,
                                   Work *work);

/* The limbs of the count of a counted set; at least one. */
static inline size_t count_limbs(const PlanSet *set) {
    return mpz_sgn(set->count) ? mpz_size(set->count) : 1;
}
