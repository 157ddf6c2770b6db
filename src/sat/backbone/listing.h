/* The progress of the backbone computation for one set of plans: the verdicts so far, and the
 * plans that are still to be looked at. Work on it can stop and go on at any point. */
#pragma once

#include "query/partial_verdicts.h"
#include "sat/backbone/pool.h"

typedef struct {
    PartialVerdicts *known;
    Word *scratch;        /* a set of atoms */
    uint64_t next_pooled; /* the first plan of the pool that it has not looked at */
    VECTOR(Plan) to_vary; /* plans that showed something new */
    uint32_t fruitless;   /* how many were varied in vain since the last of those */
} SatListing;

/* With every listed atom open. NULL if it does not fit. */
MUST_CHECK SatListing *listing_new(const Task *task, AtomRange range, Budget *budget, Error *error);
void listing_free(SatListing *listing);

/* Takes in a plan of the task, and tells whether it is in the set and shows an open candidate. */
bool listing_offer(SatListing *listing, const Subject *subject, const Plan *plan);
