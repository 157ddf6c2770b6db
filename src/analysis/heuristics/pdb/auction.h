/* Divides the actions' costs among projections, in a dynamic greedy order (Seipp, SoCS 2017).
 *
 * A projection bids what is left of the cost of its abstract plan for a state. That bounds what it
 * can add there, and takes no search, so those with nothing to add are never searched. */
#pragma once

#include "analysis/heuristics/pdb/cost_partitioning.h"
#include "analysis/heuristics/pdb/patterns.h"

typedef struct {
    Share share;
    double weight; /* of its bids */
    IdVector plan; /* its labels that may still have a cost */
    double bid;
    bool is_saturated; /* it has no use for any cost that is left */
} Bidder;

typedef struct {
    const Projector *projector;
    uint32_t *costs; /* those that remain, by action */
    VECTOR(Bidder) bidders;
} Auction;

Auction auction_new(const PatternPool *pool);
/* One that `finds_dead_ends` gets a table even without any cost. */
void auction_enter(Auction *auction, const Projection *projection, double weight,
                   bool finds_dead_ends);
/* Serves the bidders for a state, the highest first. If `frugal`, each takes only what that state's
 * distance rests on, which leaves more for those after it. */
void auction_round(Auction *auction, const Value *state, bool frugal, Budget *budget);
/* Frees the auction. */
ShareSum auction_close(Auction *auction);
