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

static double least_gain(size_t tables) {
    return LEAST_GAIN + GAIN_PER_TABLE * (double)tables;
}

/* A bound beyond the one that prunes the state is worth no more. */
static double gain(const Sample *sample, Estimate from, Estimate to) {
    to = to <= sample->allowed ? to : sample->allowed + 1;
    return to <= from ? 0 : to - from;
}

/* Each sum's total for each sample, sum after sum. */
static Estimate *evaluate_samples(const SumKeeper *keeper) {
    const StateLayout *layout = keeper->fd_task->layout;
    const size_t samples = keeper->samples.count;
    Estimate *totals = NEW_ARRAY(Estimate, keeper->partitions.count * samples);
    ticks_add(samples * (layout->variables.count + 5 * keeper->partitions.count));
    Column *values = NEW_ARRAY(Column, layout->variables.count);
    VECTOR(Column) places = {0};
    for (size_t first = 0; first < samples; first += LANE_COUNT) {
        const size_t count = samples - first < LANE_COUNT ? samples - first : LANE_COUNT;
        for (size_t lane = 0; lane < count; lane++)
            for (size_t variable = 0; variable < layout->variables.count; variable++)
                values[variable][lane] = keeper->samples.items[first + lane].values[variable];
        for (size_t i = 0; i < keeper->partitions.count; i++) {
            const CostPartitioning *partition = &keeper->partitions.items[i];
            LaneSums sums = {partition, layout, (const Column *)values,
                             .places = VECTOR_RESERVE(places, partition->table_count)};
            partition_evaluate(&sums, count);
            memcpy(totals + i * samples + first, sums.steps, count * sizeof *totals);
        }
    }
    VECTOR_FREE(places);
    free(values);
    return totals;
}

/* Brings the samples' bounds up to date, and adds up what each sum alone contributes to them. */
static void assess(SumKeeper *keeper, double *contributions) {
    Estimate *totals = evaluate_samples(keeper);
    for (size_t index = 0; index < keeper->samples.count; index++) {
        Sample *sample = &keeper->samples.items[index];
        Estimate second = sample->bound = sample->floor;
        size_t best = 0;
        for (size_t i = 0; i < keeper->partitions.count; i++) {
            const Estimate bound = totals[i * keeper->samples.count + index];
            second = estimate_max(second, bound < sample->bound ? bound : sample->bound);
            if (bound > sample->bound)
                sample->bound = bound, best = i;
        }
        contributions[best] += gain(sample, second, sample->bound) / (double)keeper->fresh_samples;
    }
    free(totals);
}

static void drop_weak_partitions(SumKeeper *keeper) {
    CostPartitioningVector *partitions = &keeper->partitions;
    for (;;) {
        double contributions[MOST_PARTITIONS + 1] = {0};
        assess(keeper, contributions);
        size_t weakest = 0;
        for (size_t i = 0; i < partitions->count; i++) {
            contributions[i] /= least_gain(partitions->items[i].table_count);
            weakest = contributions[i] < contributions[weakest] ? i : weakest;
        }
        if (!partitions->count ||
            (partitions->count <= MOST_PARTITIONS && contributions[weakest] >= STAYING_PART))
            return;
        VECTOR_PUSH(keeper->retired, partitions->items[weakest]);
        partitions->items[weakest] = VECTOR_POP(*partitions);
    }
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
    const bool is_kept = gained >= least_gain(sum->shares.count) &&
                         partition_new(sum, keeper->fd_task, budget, &partition, &ignored);
    error_clear(&ignored);
    if (!is_kept)
        return 0;
    VECTOR_PUSH(keeper->partitions, partition);
    drop_weak_partitions(keeper);
    return gained;
}
