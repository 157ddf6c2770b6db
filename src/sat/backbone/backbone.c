#include "sat/backbone/backbone.h"

#include "sat/backbone/variations.h"

#include <assert.h>

enum {
    BATCH_SIZE = 1000,
    MOST_FRUITLESS = 8, /* plans varied in vain before the solver is asked instead */
};

typedef struct {
    AtomIndex atom;
    bool value;
} Candidate;

typedef struct {
    Workbench *bench;
    const Subject *subject;
    SatListing *listing;
    Candidates candidates;
    VECTOR(Candidate) batch;
    IdVector wanted; /* the literals of the batch */
    Plan plan;
} Backbone;

static void choose_batch(Backbone *backbone) {
    SatListing *listing = backbone->listing;
    const Candidates candidates = backbone->candidates;
    backbone->batch.count = backbone->wanted.count = 0;
    for (int value = 1; value >= candidates.brave_only; value--) {
        Word *open = listing->known->open[value];
        for (AtomIndex atom = bitset_next(open, listing->known->words, candidates.first);
             atom < candidates.end && backbone->batch.count < BATCH_SIZE;
             atom = bitset_next(open, listing->known->words, atom + 1)) {
            const Lit holds =
                define_atom(&backbone->bench->prover.definitions, &listing->known->range, atom);
            const Lit lit = value ? holds : lit_not(holds);
            if (lit == LIT_FALSE) {
                bitset_remove(open, atom);
                continue;
            }
            VECTOR_PUSH(backbone->batch, (Candidate){atom, value});
            VECTOR_PUSH(backbone->wanted, lit);
        }
    }
}

static bool ask_solver(Backbone *backbone, Budget *budget, Error *error) {
    SatListing *listing = backbone->listing;
    const Subject *subject = backbone->subject;
    Prover *prover = &backbone->bench->prover;
    if (!prover_focus(prover, subject->horizon, subject->constraints, budget, error))
        return false;
    const bool any_plan = listing->known->any_plan == PLANS_UNKNOWN;
    if (any_plan) {
        budget_report(budget, "SAT: looking for a plan of at most %u steps", subject->horizon);
    } else {
        const size_t open = partial_verdicts_open(listing->known, backbone->candidates);
        choose_batch(backbone);
        budget_report(budget, "SAT: %s%zu verdicts open", backbone->bench->activity, open);
    }
    bool found;
    if (!prover_solve(prover, any_plan ? NULL : &backbone->wanted, budget, &found, &backbone->plan,
                      error))
        return false;
    if (found) {
        const bool is_news = listing_offer(listing, subject, &backbone->plan);
        assert(is_news); /* else the encoding and query_holds disagree */
        (void)is_news;
        pool_add(&backbone->bench->pool, &backbone->plan);
    } else if (any_plan) {
        partial_verdicts_refute_all(listing->known);
    } else {
        VECTOR_EACH (candidate, backbone->batch)
            bitset_remove(listing->known->open[candidate->value], candidate->atom);
    }
    return true;
}

static bool advance(Backbone *backbone, Budget *budget, Error *error) {
    SatListing *listing = backbone->listing;
    Pool *pool = &backbone->bench->pool;
    listing->next_pooled = pool_first(pool, listing->next_pooled);
    if (listing->next_pooled < pool->end) {
        listing_offer(listing, backbone->subject, pool_at(pool, listing->next_pooled++));
        return true;
    }
    if (listing->to_vary.count && listing->fruitless < MOST_FRUITLESS) {
        Plan plan = VECTOR_POP(listing->to_vary);
        vary_plan(backbone->subject,
                  analysis_successor_generator(backbone->bench->prover.encoding_task->analysis),
                  &plan, listing, pool);
        listing->fruitless += listing->next_pooled == pool->end;
        VECTOR_FREE(plan);
    } else if (!ask_solver(backbone, budget, error)) {
        return false;
    }
    listing->next_pooled = pool->end;
    return true;
}

bool backbone_settle(Workbench *bench, const Subject *subject, SatListing *listing,
                     Candidates candidates, Budget *budget, Error *error) {
    Backbone backbone = {
        .bench = bench, .subject = subject, .listing = listing, .candidates = candidates};
    bool going = true;
    while (going && !partial_verdicts_settled(listing->known, candidates))
        going = budget_poll(budget, error) && advance(&backbone, budget, error);
    VECTOR_FREE(backbone.batch);
    VECTOR_FREE(backbone.wanted);
    VECTOR_FREE(backbone.plan);
    return going || prover_give_up(&bench->prover, error);
}
