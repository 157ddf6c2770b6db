#include "analysis/heuristics/pdb/tuner.h"

#include "analysis/heuristics/pdb/saturated_partitioning.h"

#include <math.h>

enum {
    MOST_SMALL_PATTERNS = 400,
    LEAST_TRANSITIONS = 2000,
    MOST_TRANSITIONS = 40000000,
    STEP_TICKS = 1000,
    EAGER_STEPS = 6,
    FEWEST_SAMPLES = 100,
    MOST_SAMPLES = 1000,
    TICKS_PER_SAMPLE = 500000, /* of tuning so far */
    STATES_PER_ORDER = 3,
    ORDERS_BEFORE_DROPPING = 3,
    ORDERS_BEFORE_DROPPING_USEFUL = 60,
};
/* A batch of patterns may have this many transitions for each tick tuned so far, and one pattern
 * between all of those and a SIZE_SPREAD-th. */
static const double TRANSITIONS_PER_TICK = 6e-3, SIZE_SPREAD = 30;
static const double ORDER_SHARE = 0.7;     /* for fruitless orders, per tick spent on patterns */
static const double MOST_NOISE = 0.3;      /* on the scores that order the patterns */
static const double PERIMETER_SHARE = 0.5; /* of the orders, those with a perimeter pass first */
/* Samples are drawn anew when the ticks have grown by this factor, or their bounds by these steps.
 */
static const double SAMPLE_AGE = 1.3, SAMPLE_GAIN = 0.5;

/* The geometric mean of those that are not 0. */
static double usual_cost(const uint32_t *costs, size_t count) {
    double logs = 0, positive = 0;
    for (size_t i = 0; i < count; i++)
        if (costs[i]) {
            logs += log(costs[i]);
            positive++;
        }
    return exp(logs / fmax(1, positive));
}

Tuner *tuner_new(const FdTask *fd_task, const H2Mutexes *mutexes, const uint32_t *costs) {
    Tuner *tuner = NEW(Tuner);
    *tuner =
        (Tuner){.pool = patterns_new(fd_task, mutexes, costs),
                .diversifier = {fd_task,
                                .step_cost = costs ? usual_cost(costs, fd_task->actions.count) : 1},
                .random = random_seeded(1)};
    return tuner;
}

void tuner_free(Tuner *tuner) {
    if (!tuner)
        return;
    diversifier_free(&tuner->diversifier);
    patterns_free(&tuner->pool);
    free(tuner);
}

static const Value *random_state(Tuner *tuner) {
    return tuner->diversifier.samples
        .items[random_below(&tuner->random, tuner->diversifier.samples.count)]
        .values;
}

/* Scores are divided by a random power of the costs that a projection takes from the others. */
static CostPartitioning partition_costs(Tuner *tuner, Budget *budget) {
    const double cost_exponent = random_fraction(&tuner->random);
    const double noise = random_fraction(&tuner->random) * MOST_NOISE;
    ScpBuilder scp = scp_new(&tuner->pool);
    ticks_add(10 * tuner->pool.entries.count);
    VECTOR_EACH (entry, tuner->pool.entries)
        if (entry->projection)
            scp_add(&scp, entry->projection,
                    (1 + noise * random_fraction(&tuner->random)) /
                        pow((double)entry->projection->saturated_cost + 1, cost_exponent));
    const Value *state = random_state(tuner);
    if (random_fraction(&tuner->random) < PERIMETER_SHARE)
        scp_saturate_for(&scp, state, true, budget);
    for (size_t round = 0; round < STATES_PER_ORDER; round++, state = random_state(tuner))
        scp_saturate_for(&scp, state, false, budget);
    return scp_finish(&scp);
}

/* Every order runs over the whole pool, so projections that go unused must leave it. */
static void age_pool(Tuner *tuner, const PdbVector *kept) {
    VECTOR_EACH (entry, tuner->pool.entries) {
        if (!entry->projection)
            continue;
        for (size_t i = 0; kept && i < kept->count; i++)
            if (kept->items[i].projection == entry->projection) {
                entry->idle_orders = 0;
                entry->was_used = true;
            }
        const bool is_useful = entry->was_used || entry->projection->digits.count <= 2;
        if (entry->projection->digits.count > 1 &&
            entry->idle_orders++ >=
                (is_useful ? ORDERS_BEFORE_DROPPING_USEFUL : ORDERS_BEFORE_DROPPING))
            patterns_drop(entry);
    }
}

static double try_order(Tuner *tuner, Budget *budget) {
    CostPartitioning sum = partition_costs(tuner, budget);
    const double gained = diversifier_offer(&tuner->diversifier, &sum, budget);
    age_pool(tuner, gained > 0 ? &sum.pdbs : NULL);
    cost_partitioning_free(&sum);
    return gained;
}

/* A batch is one large pattern or many small ones, by chance. */
static void add_patterns(Tuner *tuner, Ticks earned, Budget *budget) {
    PatternPool *pool = &tuner->pool;
    const double allowance =
        fmin(MOST_TRANSITIONS, 10 * LEAST_TRANSITIONS + (double)earned * TRANSITIONS_PER_TICK);
    const double fraction = random_fraction(&tuner->random);
    CegarSettings cegar = {.start = random_state(tuner),
                           .most_transitions = (size_t)fmax(
                               LEAST_TRANSITIONS, allowance / pow(SIZE_SPREAD, fraction))};
    cegar.adds_goals = random_below(&tuner->random, 4) != 0;
    cegar.goal_percent =
        random_below(&tuner->random, 2) ? (unsigned)random_below(&tuner->random, 80) : 0;
    const double enough = (double)pool->transitions_built + allowance / 2;
    const size_t first = random_below(&tuner->random, pool->goals.count);
    Error ignored = {0};
    for (size_t i = 0; i < pool->goals.count && (double)pool->transitions_built < enough &&
                       budget_poll(budget, &ignored);
         i++)
        patterns_cegar(pool, pool->goals.items[(first + i) % pool->goals.count], &cegar,
                       &tuner->random, budget);
    error_clear(&ignored);
}

/* Patterns grow with the `earned` ticks. Returns the gain; see diversifier_offer. */
static double take_step(Tuner *tuner, Ticks earned, Budget *budget) {
    PatternPool *pool = &tuner->pool;
    const Ticks start = ticks_now();
    if (tuner->goals_seeded < pool->goals.count) {
        patterns_add_small(pool, pool->goals.items[tuner->goals_seeded++],
                           1 + MOST_SMALL_PATTERNS / pool->goals.count, &tuner->random, budget);
        tuner->order_credit += ticks_now() - start;
        return 0;
    }
    if (tuner->order_credit <= 0) {
        add_patterns(tuner, earned, budget);
        tuner->order_credit = 1 + (Ticks)((double)(ticks_now() - start) * ORDER_SHARE);
        return 0;
    }
    const double gained = try_order(tuner, budget);
    if (!gained)
        tuner->order_credit -= ticks_now() - start;
    return gained;
}

bool tuner_is_due(const Tuner *tuner, Ticks search_ticks, double share) {
    return tuner->pool.goals.count && (double)tuner->ticks < share * (double)search_ticks;
}

size_t tuner_samples_wanted(const Tuner *tuner, Ticks search_ticks) {
    const double age = (double)(search_ticks + tuner->ticks);
    if (tuner->sampled_at && tuner->gain_since_sampling < SAMPLE_GAIN &&
        age < SAMPLE_AGE * (double)tuner->sampled_at)
        return 0;
    const Ticks wanted = FEWEST_SAMPLES + tuner->ticks / TICKS_PER_SAMPLE;
    return (size_t)(wanted < MOST_SAMPLES ? wanted : MOST_SAMPLES);
}

void tuner_set_samples(Tuner *tuner, SampleVector *samples, Ticks begun, Ticks search_ticks) {
    diversifier_set_samples(&tuner->diversifier, samples);
    tuner->ticks += ticks_now() - begun;
    tuner->sampled_at = search_ticks + tuner->ticks;
    tuner->gain_since_sampling = 0;
}

static bool take_counted_step(Tuner *tuner, Ticks earned, Budget *budget) {
    const Ticks begun = ticks_now();
    ticks_add(STEP_TICKS);
    const double gained = tuner->pool.goals.count && tuner->diversifier.samples.count
                              ? take_step(tuner, earned, budget)
                              : 0;
    tuner->ticks += ticks_now() - begun;
    tuner->gain_since_sampling += gained;
    return gained > 0;
}

bool tuner_step(Tuner *tuner, Budget *budget) {
    return take_counted_step(tuner, tuner->ticks, budget);
}

void tuner_try_all(Tuner *tuner, Budget *budget) {
    /* Patterns stay small, as no search bounds this work. */
    for (size_t left = EAGER_STEPS + tuner->pool.goals.count - tuner->goals_seeded; left; left--)
        take_counted_step(tuner, 0, budget);
}
