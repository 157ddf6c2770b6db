#include "ddnnf/compile/tuning/keeper.h"

enum {
    MOST_PARTITIONS = 16,
    WITNESS_PERCENT = 75, /* of the pruned samples, those that are kept when new ones come */
};
/* In steps per sample: what a sum must add to be worth looking up for every state. It may stay
 * for as long as it adds a part of that. */
static const double LEAST_GAIN = 0.01, GAIN_PER_TABLE = 0.001, STAYING_PART = 0.7;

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

void keeper_publish(SumKeeper *keeper, CostPartitioningVector *published) {
    published->count = 0;
    VECTOR_EACH (partition, keeper->partitions)
        VECTOR_PUSH(*published, *partition);
    free_partitions(&keeper->retired);
}

void keeper_free(SumKeeper *keeper) {
    free_partitions(&keeper->partitions);
    free_partitions(&keeper->retired);
    free_samples(&keeper->samples);
}

static double least_gain(const SumKeeper *keeper, size_t tables) {
    return (LEAST_GAIN + GAIN_PER_TABLE * (double)tables) * keeper->step_cost;
}

/* A bound beyond the one that prunes the state is worth no more. */
static double gain(const Sample *sample, Estimate from, Estimate to) {
    to = to <= sample->allowed ? to : sample->allowed + 1;
    return to <= from ? 0 : to - from;
}

/* Each sum's estimate for each sample, sum after sum. */
static Estimate *evaluate_samples(const SumKeeper *keeper) {
    Estimate *estimates = NEW_ARRAY(Estimate, keeper->samples.count * keeper->partitions.count);
    for (size_t i = 0; i < keeper->partitions.count; i++)
        for (size_t index = 0; index < keeper->samples.count; index++)
            estimates[i * keeper->samples.count + index] = partitions_estimate(
                &keeper->partitions.items[i], 1, keeper->samples.items[index].values);
    return estimates;
}

/* Brings the samples' bounds up to date, and adds up what each sum alone contributes to them. */
static void assess(SumKeeper *keeper, const Estimate *estimates, double *contributions) {
    ticks_add(3 * keeper->samples.count * (1 + keeper->partitions.count));
    for (size_t index = 0; index < keeper->samples.count; index++) {
        Sample *sample = &keeper->samples.items[index];
        Estimate second = sample->bound = sample->floor;
        size_t best = 0;
        for (size_t i = 0; i < keeper->partitions.count; i++) {
            const Estimate bound = estimates[i * keeper->samples.count + index];
            second = estimate_max(second, bound < sample->bound ? bound : sample->bound);
            if (bound > sample->bound)
                sample->bound = bound, best = i;
        }
        contributions[best] += gain(sample, second, sample->bound) / (double)keeper->fresh_samples;
    }
}

static void drop_weak_partitions(SumKeeper *keeper) {
    CostPartitioningVector *partitions = &keeper->partitions;
    const size_t samples = keeper->samples.count;
    Estimate *estimates = evaluate_samples(keeper);
    for (;;) {
        double contributions[MOST_PARTITIONS + 1] = {0};
        assess(keeper, estimates, contributions);
        size_t weakest = 0;
        for (size_t i = 0; i < partitions->count; i++) {
            contributions[i] /= least_gain(keeper, partitions->items[i].table_count);
            weakest = contributions[i] < contributions[weakest] ? i : weakest;
        }
        if (!partitions->count ||
            (partitions->count <= MOST_PARTITIONS && contributions[weakest] >= STAYING_PART))
            break;
        VECTOR_PUSH(keeper->retired, partitions->items[weakest]);
        partitions->items[weakest] = VECTOR_POP(*partitions);
        memmove(estimates + weakest * samples, estimates + partitions->count * samples,
                samples * sizeof *estimates);
    }
    free(estimates);
}

void keeper_show(SumKeeper *keeper, SampleVector *samples, Random *random) {
    keeper->fresh_samples = samples->count;
    VECTOR_EACH (old, keeper->samples)
        if (old->bound > old->allowed && random_below(random, 100) < WITNESS_PERCENT) {
            VECTOR_PUSH(*samples, *old);
            old->values = NULL;
        }
    free_samples(&keeper->samples);
    keeper->samples = *samples;
    *samples = (SampleVector){0};
    if (keeper->fresh_samples)
        drop_weak_partitions(keeper);
}

double keeper_offer(SumKeeper *keeper, const ShareSum *sum, Budget *budget) {
    double total = 0;
    VECTOR_EACH (sample, keeper->samples)
        if (sample->bound <= sample->allowed)
            total += gain(sample, sample->bound, shares_estimate(sum, sample->values));
    const double gained = total / (double)keeper->fresh_samples;
    CostPartitioning partition;
    Error ignored = {0};
    const bool is_kept = gained >= least_gain(keeper, sum->shares.count) &&
                         partition_new(sum, keeper->fd_task, budget, &partition, &ignored);
    error_clear(&ignored);
    if (!is_kept)
        return 0;
    VECTOR_PUSH(keeper->partitions, partition);
    drop_weak_partitions(keeper);
    return gained / keeper->step_cost;
}
