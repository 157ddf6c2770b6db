#include "analysis/heuristics/pdb/auction.h"

enum { LONGEST_SHARE = UINT8_MAX - 1 };

Auction auction_new(const PatternPool *pool) {
    const size_t actions = pool->projector.fd_task->actions.count;
    return (Auction){.action_words = bitset_words(actions), .unspent = bitset_new_full(actions)};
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
    for (uint32_t label; state != NO_ID && bidder->plan.count < LONGEST_SHARE &&
                         (state = projection_step(projection, state, &label)) != NO_ID;)
        VECTOR_PUSH(bidder->plan, label);
    ticks_add(30 + 50 * bidder->plan.count);
}

static double bid_of(const Bidder *bidder) {
    return (double)bidder->plan.count * bidder->weight;
}

/* Tells whether the bid still stands. */
static bool renew_bid(const Auction *auction, Bidder *bidder) {
    const size_t before = bidder->plan.count;
    bidder->plan.count = 0;
    for (size_t i = 0; i < before; i++)
        if (projection_label_is_unspent(bidder->share.projection, bidder->plan.items[i],
                                        auction->unspent))
            bidder->plan.items[bidder->plan.count++] = bidder->plan.items[i];
    return bidder->plan.count == before;
}

/* Bids only fall, so a stale one is checked when it leads. NULL if there is none. */
static Bidder *highest_bidder(const Auction *auction) {
    for (;;) {
        Bidder *best = NULL;
        ticks_add(50 + 2 * auction->bidders.count);
        VECTOR_EACH (bidder, auction->bidders)
            if (bid_of(bidder) > (best ? bid_of(best) : 0))
                best = bidder;
        if (!best || renew_bid(auction, best))
            return best;
    }
}

static void take_share(const Auction *auction, Share *share, uint32_t served) {
    const size_t states = share->projection->ranks.count;
    uint16_t *distances = mem_resize(NULL, states, sizeof *distances);
    if (!projection_saturate(share->projection, auction->unspent, served, distances, NULL)) {
        free(distances);
        return;
    }
    for (size_t i = 0; i < states; i++) {
        const uint32_t sum = (uint32_t)distances[i] + (share->distances ? share->distances[i] : 0);
        distances[i] = (uint16_t)(sum < LONGEST_SHARE ? sum : LONGEST_SHARE);
    }
    free(share->distances);
    share->distances = distances;
}

void auction_round(Auction *auction, const Value *state, bool frugal, Budget *budget) {
    VECTOR_EACH (bidder, auction->bidders)
        find_plan(bidder, state);
    Error ignored = {0};
    for (Bidder *bidder; budget_poll(budget, &ignored) && (bidder = highest_bidder(auction));) {
        take_share(auction, &bidder->share,
                   frugal ? projection_state(bidder->share.projection, state) : NO_ID);
        bidder->plan.count = 0;
        bidder->is_saturated = !frugal;
    }
    error_clear(&ignored);
}

ShareVector auction_close(Auction *auction) {
    ShareVector shares = {0};
    VECTOR_EACH (bidder, auction->bidders) {
        if (bidder->share.distances)
            VECTOR_PUSH(shares, bidder->share);
        VECTOR_FREE(bidder->plan);
    }
    VECTOR_FREE(auction->bidders);
    free(auction->unspent);
    return shares;
}
