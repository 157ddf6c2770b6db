#include "analysis/heuristics/pdb/auction.h"

Auction auction_new(const PatternPool *pool) {
    return (Auction){.projector = &pool->projector,
                     .costs = projector_copy_costs(&pool->projector)};
}

void auction_enter(Auction *auction, const Projection *projection, double weight,
                   bool finds_dead_ends) {
    uint16_t *distances = finds_dead_ends ? NEW_ARRAY(uint16_t, projection->ranks.count) : NULL;
    VECTOR_PUSH(auction->bidders, (Bidder){.share = {projection, distances}, .weight = weight});
}

static void find_plan(Bidder *bidder, const Value *values) {
    const Projection *projection = bidder->share.projection;
    bidder->plan.count = 0;
    uint32_t state = bidder->is_saturated ? NO_ID : projection_state(projection, values);
    for (uint32_t label;
         state != NO_ID && (state = projection_step(projection, state, &label)) != NO_ID;)
        VECTOR_PUSH(bidder->plan, label);
    ticks_add(30 + 50 * bidder->plan.count);
}

/* Tells whether the bid still stands. */
static bool renew_bid(const Auction *auction, Bidder *bidder) {
    const double before = bidder->bid;
    size_t kept = 0, plan_cost = 0;
    VECTOR_EACH (label, bidder->plan) {
        const uint32_t cost =
            projection_label_cost(bidder->share.projection, *label, auction->costs);
        if (cost)
            bidder->plan.items[kept++] = *label;
        plan_cost += cost;
    }
    bidder->plan.count = kept;
    bidder->bid = (double)plan_cost * bidder->weight;
    return bidder->bid >= before;
}

/* Bids only fall, so a stale one is checked when it leads. NULL if there is none. */
static Bidder *highest_bidder(const Auction *auction) {
    for (;;) {
        Bidder *best = NULL;
        ticks_add(50 + 2 * auction->bidders.count);
        VECTOR_EACH (bidder, auction->bidders)
            if (bidder->bid > (best ? best->bid : 0))
                best = bidder;
        if (!best || renew_bid(auction, best))
            return best;
    }
}

static void take_share(const Auction *auction, Share *share, uint32_t served) {
    const size_t states = share->projection->ranks.count;
    uint16_t *distances = mem_resize(NULL, states, sizeof *distances);
    if (!projection_saturate(share->projection, auction->costs, served, distances, NULL)) {
        free(distances);
        return;
    }
    for (size_t i = 0; i < states; i++) {
        const uint32_t sum = (uint32_t)distances[i] + (share->distances ? share->distances[i] : 0);
        distances[i] = (uint16_t)(sum < MOST_PDB_DISTANCE ? sum : MOST_PDB_DISTANCE);
    }
    free(share->distances);
    share->distances = distances;
}

void auction_round(Auction *auction, const Value *state, bool frugal, Budget *budget) {
    VECTOR_EACH (bidder, auction->bidders) {
        find_plan(bidder, state);
        renew_bid(auction, bidder);
    }
    Error ignored = {0};
    for (Bidder *bidder; budget_poll(budget, &ignored) && (bidder = highest_bidder(auction));) {
        take_share(auction, &bidder->share,
                   frugal ? projection_state(bidder->share.projection, state) : NO_ID);
        bidder->bid = 0;
        bidder->is_saturated = !frugal;
    }
    error_clear(&ignored);
}

ShareSum auction_close(Auction *auction) {
    const size_t actions = auction->projector->fd_task->actions.count;
    ShareSum sum = {.paying = bitset_new(actions)};
    for (size_t action = 0; action < actions; action++)
        if (auction->costs[action] < auction->projector->costs[action])
            bitset_add(sum.paying, action);
    ticks_add(2 * actions);
    VECTOR_EACH (bidder, auction->bidders) {
        if (bidder->share.distances)
            VECTOR_PUSH(sum.shares, bidder->share);
        VECTOR_FREE(bidder->plan);
    }
    VECTOR_FREE(auction->bidders);
    free(auction->costs);
    return sum;
}
