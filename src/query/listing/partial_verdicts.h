/* What is proved so far about which atoms can hold, and which can fail, in one set of plans.
 *
 * A candidate is an atom with a value. It is open until a plan shows it or a proof refutes it.
 * This holds all the progress of a listing, so any engine can stop and another can go on. */
#pragma once

#include "base/budget.h"
#include "query/listing/atoms.h"

typedef enum { PLANS_UNKNOWN, PLANS_NONE, PLANS_SOME } AnyPlan;

typedef struct {
    AtomRange range;
    size_t words;
    AnyPlan any_plan;
    Word *open[2], *shown[2]; /* sets of atoms, by value; one that is in neither is refuted */
} PartialVerdicts;

/* The candidates that a question needs settled. */
typedef struct {
    AtomIndex first, end;
    bool brave_only; /* only the value true */
} Candidates;

/* With every listed atom open. NULL if it does not fit. */
MUST_CHECK PartialVerdicts *partial_verdicts_new(const Task *task, AtomRange range, Budget *budget,
                                                 Error *error);
void partial_verdicts_free(PartialVerdicts *known);

/* Takes in a plan of the set. */
void partial_verdicts_witness(PartialVerdicts *known, const Task *task, const Plan *plan);
/* Takes in that there is no plan. */
void partial_verdicts_refute_all(PartialVerdicts *known);
/* Takes over what was refuted for a superset of the plans. The ranges may differ. */
void partial_verdicts_inherit(PartialVerdicts *known, const PartialVerdicts *wider);
/* Takes over all that is proved about the same plans and atoms. */
void partial_verdicts_merge(PartialVerdicts *known, const PartialVerdicts *other);
void partial_verdicts_complete(PartialVerdicts *known, const Verdicts *whole);

size_t partial_verdicts_open(const PartialVerdicts *known, Candidates wanted);
/* Whether these candidates are settled, and also whether there is a plan. */
bool partial_verdicts_settled(const PartialVerdicts *known, Candidates wanted);
/* Of settled verdicts. The caller frees the result. */
Verdicts partial_verdicts_whole(const PartialVerdicts *known);

static inline bool atom_kinds_equal(AtomKind a, AtomKind b) {
    return a.facts == b.facts && a.timed == b.timed;
}

static inline Candidates all_candidates(const PartialVerdicts *known) {
    return (Candidates){.end = known->range.count};
}

/* That a timed atom holds at this step. None for a step past the horizon. */
static inline Candidates step_candidates(const AtomRange *range, uint32_t step) {
    const AtomIndex first = atom_at(range, 0, step);
    return first < range->count ? (Candidates){first, first + range->width, true}
                                : (Candidates){.brave_only = true};
}
