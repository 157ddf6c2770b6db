#include "ddnnf/compile/tuning/tuner.h"

#include "analysis/heuristics/pdb/auction.h"

#include <math.h>

enum {
    MOST_SMALL_PATTERNS = 400,
    LEAST_TRANSITIONS = 2000,
    MOST_TRANSITIONS = 40000000,
    EAGER_STEPS = 8,
    STATES_PER_SUM = 3,
    TRIALS_OF_A_NEWCOMER = 3,
    TRIALS_OF_A_VETERAN = 60,
};
/* A batch of patterns may have this many transitions for each tick tuned so far, and one pattern
 * between all of those and a SIZE_SPREAD-th. */
static const double TRANSITIONS_PER_TICK = 6e-3, SIZE_SPREAD = 30;
static const double ORDER_TIME = 0.7;   /* for fruitless orders, per tick spent on patterns */
static const double MOST_NOISE = 0.3;   /* on the scores that order the patterns */
static const double FRUGAL_SHARE = 0.5; /* of the orders, those that serve one state first */
/* Each way keeps this part of the other's time, however little it gains. */
static const double LEAST_PART = 0.33;

Tuner *tuner_new(const FdTask *fd_task, const H2Mutexes *mutexes) {
    Tuner *tuner = NEW(Tuner);
    *tuner = (Tuner){.pool = patterns_new(fd_task, mutexes),
                     .keeper = {.fd_task = fd_task},
                     .random = random_seeded(1)};
    tuner->optimiser = (Optimiser){&tuner->pool, &tuner->keeper, .random = &tuner->random};
    tuner->optimising.charged = optimiser_opening_ticks(fd_task);
    return tuner;
}

void tuner_free(Tuner *tuner) {
    if (!tuner)
        return;
    optimiser_free(&tuner->optimiser);
    keeper_free(&tuner->keeper);
    patterns_free(&tuner->pool);
    VECTOR_FREE(tuner->fresh);
    free(tuner);
}

static const Value *random_state(Tuner *tuner) {
    return tuner->keeper.samples.items[random_below(&tuner->random, tuner->keeper.fresh_samples)]
        .values;
}

static bool finds_dead_sample(const Tuner *tuner, const Projection *projection) {
    VECTOR_EACH (sample, tuner->keeper.samples)
        if (sample->bound <= sample->allowed &&
            projection_state(projection, sample->values) == NO_ID)
            return true;
    return false;
}

static ShareVector share_costs(Tuner *tuner, Budget *budget) {
    const double thrift = random_fraction(&tuner->random),
                 noise = random_fraction(&tuner->random) * MOST_NOISE;
    const double favour = random_below(&tuner->random, 3) ? 1 : 100;
    Auction auction = auction_new(&tuner->pool);
    ticks_add(1000 + 10 * tuner->pool.entries.count);
    for (uint32_t entry = 0; entry < tuner->pool.entries.count; entry++) {
        const Projection *projection = tuner->pool.entries.items[entry].projection;
        if (!projection)
            continue;
        const bool is_fresh = ids_find(tuner->fresh.items, tuner->fresh.count, entry) != SIZE_MAX;
        auction_enter(&auction, projection,
                      (is_fresh ? favour : 1) * (1 + noise * random_fraction(&tuner->random)) /
                          pow(projection->wanted_actions + 1, thrift),
                      is_fresh && finds_dead_sample(tuner, projection));
    }
    const Value *state = random_state(tuner);
    if (random_fraction(&tuner->random) < FRUGAL_SHARE)
        auction_round(&auction, state, true, budget);
    for (size_t round = 0; round < STATES_PER_SUM; round++, state = random_state(tuner))
        auction_round(&auction, state, false, budget);
    return auction_close(&auction);
}

/* Every order runs over the whole pool, so projections that do not serve must leave it. */
static void age_pool(Tuner *tuner, const ShareVector *kept) {
    for (uint32_t entry = 0; entry < tuner->pool.entries.count; entry++) {
        Pooled *pooled = &tuner->pool.entries.items[entry];
        if (!pooled->projection)
            continue;
        for (size_t i = 0; kept && i < kept->count; i++)
            if (kept->items[i].projection == pooled->projection) {
                pooled->idle_trials = 0;
                pooled->has_served = true;
            }
        const bool is_valued = pooled->has_served || pooled->projection->digits.count <= 2;
        if (pooled->projection->digits.count > 1 && !pooled->is_held &&
            pooled->idle_trials++ >= (is_valued ? TRIALS_OF_A_VETERAN : TRIALS_OF_A_NEWCOMER))
            patterns_drop(&tuner->pool, entry);
    }
}

static double try_order(Tuner *tuner, Budget *budget) {
    ShareSum sum = {share_costs(tuner, budget), .scale = 1};
    const double gained = keeper_offer(&tuner->keeper, &sum, budget);
    age_pool(tuner, gained > 0 ? &sum.shares : NULL);
    shares_sum_free(&sum);
    return gained;
}

/* A batch is one large pattern or many small ones, by chance. */
static void add_patterns(Tuner *tuner, Ticks ticks_spent, Budget *budget) {
    PatternPool *pool = &tuner->pool;
    const double allowance =
        fmin(MOST_TRANSITIONS, 10 * LEAST_TRANSITIONS + (double)ticks_spent * TRANSITIONS_PER_TICK);
    const double fraction = random_fraction(&tuner->random);
    const CegarSettings cegar = {
        .start = random_state(tuner),
        .most_transitions = (size_t)fmax(LEAST_TRANSITIONS, allowance / pow(SIZE_SPREAD, fraction)),
        .adds_goals = random_below(&tuner->random, 4) != 0,
        .goal_percent =
            (unsigned)(random_below(&tuner->random, 2) * random_below(&tuner->random, 80))};
    const double enough = (double)pool->transitions_built + allowance / 2;
    const size_t first = random_below(&tuner->random, pool->goals.count);
    tuner->fresh.count = 0;
    Error ignored = {0};
    for (size_t i = 0; i < pool->goals.count && (double)pool->transitions_built < enough &&
                       budget_poll(budget, &ignored);
         i++) {
        const uint32_t entry =
            patterns_cegar(pool, pool->goals.items[(first + i) % pool->goals.count], &cegar,
                           &tuner->random, budget);
        if (entry != NO_ID)
            VECTOR_PUSH(tuner->fresh, entry);
    }
    error_clear(&ignored);
    ids_sort_unique(&tuner->fresh);
}

static double saturate(Tuner *tuner, Ticks ticks_spent, Budget *budget) {
    PatternPool *pool = &tuner->pool;
    const Ticks start = ticks_now();
    if (tuner->goals_seeded < pool->goals.count) {
        patterns_add_small(pool, pool->goals.items[tuner->goals_seeded++],
                           1 + MOST_SMALL_PATTERNS / pool->goals.count, &tuner->random, budget);
        tuner->order_credit += ticks_now() - start;
        return 0;
    }
    if (tuner->order_credit <= 0) {
        add_patterns(tuner, ticks_spent, budget);
        tuner->order_credit = 1 + (Ticks)((double)(ticks_now() - start) * ORDER_TIME);
        return 0;
    }
    const double gained = try_order(tuner, budget);
    if (!gained)
        tuner->order_credit -= ticks_now() - start;
    return gained;
}

static double rate_of(const TuningRecord *record) {
    return (record->recent_gain + 1e-3) / (record->recent_ticks + 1);
}

/* The way that has gained faster of late is charged less for its time. */
static void charge(TuningRecord *record, const TuningRecord *other, double ticks, double gained) {
    record->ticks += (Ticks)ticks;
    const double kept = 1 - fmin(0.7, 1.5 * ticks / (double)record->ticks);
    record->recent_ticks = record->recent_ticks * kept + ticks;
    record->recent_gain = record->recent_gain * kept + gained;
    record->charged += ticks / fmax(LEAST_PART, fmin(1, rate_of(record) / rate_of(other)));
}

double tuner_step(Tuner *tuner, Ticks ticks_spent, Budget *budget) {
    if (!tuner->pool.goals.count || !tuner->keeper.fresh_samples)
        return 0;
    const Ticks start = ticks_now();
    const bool optimises = tuner->optimising.charged < tuner->saturating.charged;
    const double gained = optimises
                              ? optimiser_step(&tuner->optimiser, tuner->optimising.ticks, budget)
                              : saturate(tuner, ticks_spent, budget);
    charge(optimises ? &tuner->optimising : &tuner->saturating,
           optimises ? &tuner->saturating : &tuner->optimising, (double)(ticks_now() - start + 1),
           gained);
    return gained;
}

void tuner_try_all(Tuner *tuner, Budget *budget) {
    for (size_t step = 0; tuner->pool.goals.count && tuner->keeper.fresh_samples &&
                          step < EAGER_STEPS + tuner->pool.goals.count;
         step++) {
        if (step < EAGER_STEPS / 2)
            optimiser_step(&tuner->optimiser, 0, budget);
        else
            saturate(tuner, 0, budget);
    }
}
