#include "sat/backbone/listing.h"

enum { MOST_TO_VARY = 256 };

SatListing *listing_new(const Task *task, AtomRange range, Budget *budget, Error *error) {
    PartialVerdicts *known = partial_verdicts_new(task, range, budget, error);
    if (!known)
        return NULL;
    SatListing *listing = NEW(SatListing);
    *listing = (SatListing){.known = known, .scratch = bitset_new(range.count)};
    return listing;
}

void listing_free(SatListing *listing) {
    if (!listing)
        return;
    VECTOR_EACH (plan, listing->to_vary)
        VECTOR_FREE(*plan);
    VECTOR_FREE(listing->to_vary);
    partial_verdicts_free(listing->known);
    free(listing->scratch);
    free(listing);
}

bool listing_offer(SatListing *listing, const Subject *subject, const Plan *plan) {
    if (plan->count > subject->horizon)
        return false;
    Word *atoms = memset(listing->scratch, 0, listing->known->words * sizeof(Word));
    atoms_of_plan(subject->task, &listing->known->range, plan, atoms);
    if (!partial_verdicts_lack(listing->known, atoms) || !subject_has(subject, plan))
        return false;
    partial_verdicts_witness(listing->known, atoms);
    if (listing->to_vary.count < MOST_TO_VARY)
        VECTOR_PUSH(listing->to_vary, (Plan){0});
    plan_set(&VECTOR_LAST(listing->to_vary), steps_of(plan));
    listing->fruitless = 0;
    return true;
}
