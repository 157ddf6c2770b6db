/* The verdicts that one call is to settle, and how plans and proofs enter them. */
#pragma once

#include "analysis/symmetry/stabiliser.h"
#include "query/listing/partial_verdicts.h"
#include "search/planner.h"

typedef struct {
    const SearchProblem *problem;
    PartialVerdicts *known;
    Candidates wanted;
    uint64_t news; /* counts the candidates settled here */

    Word *usable;        /* the operators that are not yet proved to be in no plan of the scope */
    uint32_t *next_twin; /* joins interchangeable operators or facts in circles; may be NULL */

    /* Once a plan is shown, the only operators that may still be landmarks. */
    VECTOR(AtomIndex) unavoided;
    bool has_unavoided;
    Word *atoms; /* scratch */
} Ledger;

/* Borrows the arguments. */
Ledger ledger_new(const SearchProblem *problem, PartialVerdicts *known, Candidates wanted);
void ledger_free(Ledger *ledger);
/* Takes in a plan of the scope, and keeps it as a witness if it shows a new operator. */
void ledger_show(Ledger *ledger, const Plan *plan);
/* Takes in the plans of a grown graph, and if those are all, settles everything wanted. */
MUST_CHECK bool ledger_show_graph(Ledger *ledger, InnerGraph *graph, Budget *budget, Error *error);
/* From now on settles all atoms together that a symmetry of the scope exchanges. */
void ledger_use_symmetries(Ledger *ledger, const SymmetryGroup *group);
/* Settles a candidate, unless it is settled. */
void ledger_settle(Ledger *ledger, AtomIndex atom, bool value, bool is_possible);
/* The first open candidate from `atom` on that is wanted, or SIZE_MAX. */
AtomIndex ledger_next_open(const Ledger *ledger, AtomIndex atom, bool value);

static inline bool ledger_is_open(const Ledger *ledger, AtomIndex atom, bool value) {
    return bitset_has(ledger->known->open[value], atom);
}
