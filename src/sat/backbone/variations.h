/* Plans near a known one, found without the solver.
 *
 * Steps are dropped, replaced and inserted, and the result is replayed. That takes
 * microseconds where the solver takes milliseconds, and shows most of what a listing needs. */
#pragma once

#include "analysis/successor_generator.h"
#include "sat/backbone/listing.h"

/* Offers variations of a plan to the listing, and pools those that show something new. The effort
 * is bounded, to some milliseconds. */
void vary_plan(const Subject *subject, const SuccessorGenerator *tree, const Plan *plan,
               SatListing *listing, Pool *pool);

/* Drops steps that the plan can do without while it stays in the set. Bounded likewise. */
void trim_plan(const Subject *subject, Plan *plan);
