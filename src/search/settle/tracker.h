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
} VerdictTracker;

/* Borrows the arguments. */
VerdictTracker tracker_new(const SearchProblem *problem, PartialVerdicts *known, Candidates wanted);
void tracker_free(VerdictTracker *tracker);
/* Takes in a plan of the scope, and keeps it as a witness if it shows a new operator. */
void tracker_show(VerdictTracker *tracker, const Plan *plan);
/* Takes in the plans of a grown graph, and if those are all, settles everything wanted. */
MUST_CHECK bool tracker_show_graph(VerdictTracker *tracker, InnerGraph *graph, Budget *budget,
                                   Error *error);
/* From now on settles all atoms together that a symmetry of the scope exchanges. */
void tracker_use_symmetries(VerdictTracker *tracker, const SymmetryGroup *group);
/* Settles a candidate, unless it is settled. */
void tracker_settle(VerdictTracker *tracker, AtomIndex atom, bool value, bool is_possible);
/* The first open candidate from `atom` on that is wanted, or SIZE_MAX. */
AtomIndex tracker_next_open(const VerdictTracker *tracker, AtomIndex atom, bool value);

static inline bool tracker_is_open(const VerdictTracker *tracker, AtomIndex atom, bool value) {
    return bitset_has(tracker->known->open[value], atom);
}
