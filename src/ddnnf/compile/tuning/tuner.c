#include "ddnnf/compile/tuning/tuner.h"

#include "analysis/heuristics/pdb/auction.h"

#include <math.h>

enum {
    MOST_PARTITIONS = 16,
    MOST_SMALL_PATTERNS = 400,
    LEAST_TRANSITIONS = 2000,
    MOST_TRANSITIONS = 40000000,
    WITNESS_PERCENT = 75, /* of the pruned samples, those that are kept when new ones come */
    STATES_PER_SUM = 3,
    TRIALS_OF_A_NEWCOMER = 3,
    TRIALS_OF_A_VETERAN = 60,
};
/* A batch of patterns may have this many transitions for each second tuned so far, and one pattern
 * between all of those and a SIZE_SPREAD-th. */
static const double TRANSITIONS_PER_SECOND = 6e6, SIZE_SPREAD = 30;
static const double ORDER_TIME = 0.7;   /* for fruitless orders, per second spent on patterns */
static const double MOST_NOISE = 0.3;   /* on the scores that order the patterns */
static const double FRUGAL_SHARE = 0.5; /* of the orders, those that serve one state first */
/* In steps per sample: what a sum must add to be worth looking up for every state. */
static const double LEAST_GAIN = 0.02;

Tuner *tuner_new(const FdTask *fd_task, const H2Mutexes *mutexes) {
    Tuner *tuner = NEW(Tuner);
    *tuner = (Tuner){.pool = patterns_new(fd_task, mutexes), .random = random_seeded(1)};
    return tuner;
}

static void free_samples(SampleVector *samples) {
    VECTOR_EACH (sample, *samples)
        free(sample->values);
    VECTOR_FREE(*samples);
}

static void free_partitions(CostPartitioningVector *partitions) {
    VECTOR_EACH (partition, *partitions)
        partition_free(partition);
    VECTOR_FREE(*partitions);
}

void tuner_publish(Tuner *tuner, CostPartitioningVector *published) {
    published->count = 0;
    VECTOR_EACH (partition, tuner->partitions)
        VECTOR_PUSH(*published, *partition);
    free_partitions(&tuner->retired);
}

void tuner_free(Tuner *tuner) {
    if (!tuner)
        return;
    patterns_free(&tuner->pool);
    free_partitions(&tuner->partitions);
    free_partitions(&tuner->retired);
    free_samples(&tuner->samples);
    VECTOR_FREE(tuner->fresh);
    free(tuner);
}

static double random_fraction(Tuner *tuner) {
    return (double)random_below(&tuner->random, 1U << 30) / (1U << 30);
}

static const Value *random_state(Tuner *tuner) {
    return tuner->samples.items[random_below(&tuner->random, tuner->fresh_samples)].values;
}

/* A bound beyond the one that prunes the state is worth no more. */
static double gain(const Sample *sample, Estimate from, Estimate to) {
    to = to <= sample->allowed ? to : sample->allowed + 1;
    return to <= from ? 0 : to - from;
}

/* Each sum's total for each sample, sum after sum. */
static Estimate *evaluate_samples(const Tuner *tuner) {
    const StateLayout *layout = tuner->pool.projector.fd_task->layout;
    const size_t samples = tuner->samples.count;
    Estimate *totals = NEW_ARRAY(Estimate, tuner->partitions.count * samples);
    Column *values = NEW_ARRAY(Column, layout->variables.count);
    VECTOR(Column) places = {0};
    for (size_t first = 0; first < samples; first += LANE_COUNT) {
        const size_t count = samples - first < LANE_COUNT ? samples - first : LANE_COUNT;
        for (size_t lane = 0; lane < count; lane++)
            for (size_t variable = 0; variable < layout->variables.count; variable++)
                values[variable][lane] = tuner->samples.items[first + lane].values[variable];
        for (size_t i = 0; i < tuner->partitions.count; i++) {
            const CostPartitioning *partition = &tuner->partitions.items[i];
            LaneSums sums = {partition, layout, (const Column *)values,
                             .places = VECTOR_RESERVE(places, partition->table_count)};
            partition_evaluate(&sums, count);
            memcpy(totals + i * samples + first, sums.totals, count * sizeof *totals);
        }
    }
    VECTOR_FREE(places);
    free(values);
    return totals;
}

/* Brings the samples' bounds up to date, and adds up what each sum alone contributes to them. */
static void assess(Tuner *tuner, double *contributions) {
    Estimate *totals = evaluate_samples(tuner);
    for (size_t index = 0; index < tuner->samples.count; index++) {
        Sample *sample = &tuner->samples.items[index];
        Estimate second = sample->bound = sample->floor;
        size_t best = 0;
        for (size_t i = 0; i < tuner->partitions.count; i++) {
            const Estimate bound = totals[i * tuner->samples.count + index];
            second = estimate_max(second, bound < sample->bound ? bound : sample->bound);
            if (bound > sample->bound)
                sample->bound = bound, best = i;
        }
        contributions[best] += gain(sample, second, sample->bound) / (double)tuner->fresh_samples;
    }
    free(totals);
}

static void drop_weak_partitions(Tuner *tuner) {
    CostPartitioningVector *partitions = &tuner->partitions;
    for (;;) {
        double contributions[MOST_PARTITIONS + 1] = {0};
        assess(tuner, contributions);
        size_t weakest = 0;
        for (size_t i = 1; i < partitions->count; i++)
            if (contributions[i] < contributions[weakest])
                weakest = i;
        if (!partitions->count ||
            (partitions->count <= MOST_PARTITIONS && contributions[weakest] >= LEAST_GAIN / 4))
            return;
        VECTOR_PUSH(tuner->retired, partitions->items[weakest]);
        partitions->items[weakest] = VECTOR_POP(*partitions);
    }
}

void tuner_show(Tuner *tuner, SampleVector *samples) {
    tuner->fresh_samples = samples->count;
    VECTOR_EACH (old, tuner->samples)
        if (old->bound > old->allowed && random_below(&tuner->random, 100) < WITNESS_PERCENT) {
            VECTOR_PUSH(*samples, *old);
            old->values = NULL;
        }
    free_samples(&tuner->samples);
    tuner->samples = *samples;
    *samples = (SampleVector){0};
    if (tuner->fresh_samples)
        drop_weak_partitions(tuner);
}

static bool finds_dead_sample(const Tuner *tuner, const Projection *projection) {
    VECTOR_EACH (sample, tuner->samples)
        if (sample->bound <= sample->allowed &&
            projection_state(projection, sample->values) == NO_ID)
            return true;
    return false;
}

static ShareVector share_costs(Tuner *tuner, Budget *budget) {
    const double thrift = random_fraction(tuner), noise = random_fraction(tuner) * MOST_NOISE;
    const double favour = random_below(&tuner->random, 3) ? 1 : 100;
    Auction auction = auction_new(&tuner->pool);
    for (uint32_t entry = 0; entry < tuner->pool.entries.count; entry++) {
        const Projection *projection = tuner->pool.entries.items[entry].projection;
        if (!projection)
            continue;
        const bool is_fresh = ids_find(tuner->fresh.items, tuner->fresh.count, entry) != SIZE_MAX;
        auction_enter(&auction, projection,
                      (is_fresh ? favour : 1) * (1 + noise * random_fraction(tuner)) /
                          pow(projection->wanted_actions + 1, thrift),
                      is_fresh && finds_dead_sample(tuner, projection));
    }
    const Value *state = random_state(tuner);
    if (random_fraction(tuner) < FRUGAL_SHARE)
        auction_round(&auction, state, true, budget);
    for (size_t round = 0; round < STATES_PER_SUM; round++, state = random_state(tuner))
        auction_round(&auction, state, false, budget);
    return auction_close(&auction);
}

static double mean_gain(const Tuner *tuner, const ShareVector *shares) {
    double total = 0;
    VECTOR_EACH (sample, tuner->samples) {
        if (sample->bound > sample->allowed)
            continue;
        Estimate bound = 0;
        for (size_t i = 0; i < shares->count && bound != ESTIMATE_DEAD_END; i++) {
            const uint32_t abstract = projection_state(shares->items[i].projection, sample->values);
            bound = abstract == NO_ID ? ESTIMATE_DEAD_END
                                      : bound + shares->items[i].distances[abstract];
        }
        total += gain(sample, sample->bound, bound);
    }
    return total / (double)tuner->fresh_samples;
}

/* Every order runs over the whole pool, so projections that do not serve must leave it. */
static void age_pool(Tuner *tuner, const ShareVector *kept) {
    for (uint32_t entry = 0; entry < tuner->pool.entries.count; entry++) {
        Pooled *pooled = &tuner->pool.entries.items[entry];
        if (!pooled->projection)
            continue;
        for (size_t i = 0; kept && i < kept->count; i++)
            if (kept->items[i].projection == pooled->projection)
                *pooled = (Pooled){.projection = pooled->projection, .has_served = true};
        const bool is_valued = pooled->has_served || pooled->projection->digits.count <= 2;
        if (pooled->projection->digits.count > 1 &&
            pooled->idle_trials++ >= (is_valued ? TRIALS_OF_A_VETERAN : TRIALS_OF_A_NEWCOMER))
            patterns_drop(&tuner->pool, entry);
    }
}

static double try_order(Tuner *tuner, Budget *budget) {
    ShareVector shares = share_costs(tuner, budget);
    const double gained = mean_gain(tuner, &shares);
    CostPartitioning partition;
    Error ignored = {0};
    const bool kept = gained >= LEAST_GAIN && partition_new(&shares, tuner->pool.projector.fd_task,
                                                            budget, &partition, &ignored);
    error_clear(&ignored);
    if (kept) {
        VECTOR_PUSH(tuner->partitions, partition);
        drop_weak_partitions(tuner);
    }
    age_pool(tuner, kept ? &shares : NULL);
    VECTOR_EACH (share, shares)
        free(share->distances);
    VECTOR_FREE(shares);
    return kept ? gained : 0;
}

/* A batch is one large pattern or many small ones, by chance. */
static void add_patterns(Tuner *tuner, double seconds_spent, Budget *budget) {
    PatternPool *pool = &tuner->pool;
    const double allowance =
        fmin(MOST_TRANSITIONS, 10 * LEAST_TRANSITIONS + seconds_spent * TRANSITIONS_PER_SECOND);
    const double fraction = random_fraction(tuner);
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

double tuner_step(Tuner *tuner, double seconds_spent, Budget *budget) {
    PatternPool *pool = &tuner->pool;
    if (!pool->goals.count || !tuner->fresh_samples)
        return 0;
    const double start = budget_thread_seconds();
    if (tuner->goals_seeded < pool->goals.count) {
        patterns_add_small(pool, pool->goals.items[tuner->goals_seeded++],
                           1 + MOST_SMALL_PATTERNS / pool->goals.count, &tuner->random, budget);
        tuner->order_credit += budget_thread_seconds() - start;
        return 0;
    }
    if (tuner->order_credit <= 0) {
        add_patterns(tuner, seconds_spent, budget);
        tuner->order_credit = (budget_thread_seconds() - start) * ORDER_TIME + 1e-9;
        return 0;
    }
    const double gained = try_order(tuner, budget);
    if (!gained)
        tuner->order_credit -= budget_thread_seconds() - start;
    return gained;
}
