#include "analysis/heuristics/pdb/diversifier.h"

enum { MOST_PARTITIONINGS = 16 };
/* In steps per sample: what a partitioning must add to be worth looking up for every state. It may
 * stay for as long as it adds a part of that. */
static const double LEAST_GAIN = 0.01, GAIN_PER_TABLE = 0.001, STAYING_PART = 0.7;

static void free_samples(SampleVector *samples) {
    VECTOR_EACH (sample, *samples)
        free(sample->values);
    VECTOR_FREE(*samples);
}

static void free_partitionings(PdbTablesVector *partitionings) {
    VECTOR_EACH (tables, *partitionings)
        pdb_tables_free(tables);
    VECTOR_FREE(*partitionings);
}

void diversifier_publish(Diversifier *diversifier, PdbTablesVector *published) {
    published->count = 0;
    VECTOR_EACH (tables, diversifier->partitionings)
        VECTOR_PUSH(*published, *tables);
    free_partitionings(&diversifier->retired);
}

void diversifier_free(Diversifier *diversifier) {
    free_partitionings(&diversifier->partitionings);
    free_partitionings(&diversifier->retired);
    free_samples(&diversifier->samples);
}

static double least_gain(const Diversifier *diversifier, size_t tables) {
    return (LEAST_GAIN + GAIN_PER_TABLE * (double)tables) * diversifier->step_cost;
}

/* A bound beyond the one that prunes the state is worth no more. */
static double gain(const Sample *sample, Estimate from, Estimate to) {
    to = to <= sample->allowed ? to : sample->allowed + 1;
    return to <= from ? 0 : to - from;
}

/* For one partitioning after another, its estimate for each sample. */
static Estimate *evaluate_samples(const Diversifier *diversifier) {
    Estimate *estimates =
        NEW_ARRAY(Estimate, diversifier->samples.count * diversifier->partitionings.count);
    for (size_t i = 0; i < diversifier->partitionings.count; i++)
        for (size_t index = 0; index < diversifier->samples.count; index++)
            estimates[i * diversifier->samples.count + index] = pdb_tables_estimate(
                &diversifier->partitionings.items[i], 1, diversifier->samples.items[index].values);
    return estimates;
}

/* Brings the samples' bounds up to date, and adds up what each partitioning alone contributes. */
static void assess(Diversifier *diversifier, const Estimate *estimates, double *contributions) {
    ticks_add(3 * diversifier->samples.count * (1 + diversifier->partitionings.count));
    for (size_t index = 0; index < diversifier->samples.count; index++) {
        Sample *sample = &diversifier->samples.items[index];
        Estimate second = sample->bound = sample->floor;
        size_t best = 0;
        for (size_t i = 0; i < diversifier->partitionings.count; i++) {
            const Estimate bound = estimates[i * diversifier->samples.count + index];
            second = estimate_max(second, bound < sample->bound ? bound : sample->bound);
            if (bound > sample->bound)
                sample->bound = bound, best = i;
        }
        contributions[best] +=
            gain(sample, second, sample->bound) / (double)diversifier->samples.count;
    }
}

static void drop_weak_partitionings(Diversifier *diversifier) {
    PdbTablesVector *partitionings = &diversifier->partitionings;
    const size_t samples = diversifier->samples.count;
    Estimate *estimates = evaluate_samples(diversifier);
    for (;;) {
        double contributions[MOST_PARTITIONINGS + 1] = {0};
        assess(diversifier, estimates, contributions);
        size_t weakest = 0;
        for (size_t i = 0; i < partitionings->count; i++) {
            contributions[i] /= least_gain(diversifier, partitionings->items[i].table_count);
            weakest = contributions[i] < contributions[weakest] ? i : weakest;
        }
        if (!partitionings->count ||
            (partitionings->count <= MOST_PARTITIONINGS && contributions[weakest] >= STAYING_PART))
            break;
        VECTOR_PUSH(diversifier->retired, partitionings->items[weakest]);
        partitionings->items[weakest] = VECTOR_POP(*partitionings);
        memmove(estimates + weakest * samples, estimates + partitionings->count * samples,
                samples * sizeof *estimates);
    }
    free(estimates);
}

void diversifier_set_samples(Diversifier *diversifier, SampleVector *samples) {
    free_samples(&diversifier->samples);
    diversifier->samples = *samples;
    *samples = (SampleVector){0};
    if (diversifier->samples.count)
        drop_weak_partitionings(diversifier);
}

double diversifier_offer(Diversifier *diversifier, const CostPartitioning *sum, Budget *budget) {
    double total = 0;
    VECTOR_EACH (sample, diversifier->samples)
        if (sample->bound <= sample->allowed)
            total += gain(sample, sample->bound, cost_partitioning_estimate(sum, sample->values));
    const double gained = total / (double)diversifier->samples.count;
    PdbTables tables;
    Error ignored = {0};
    const bool is_kept = gained >= least_gain(diversifier, sum->pdbs.count) &&
                         pdb_tables_new(sum, diversifier->fd_task, budget, &tables, &ignored);
    error_clear(&ignored);
    if (!is_kept)
        return 0;
    VECTOR_PUSH(diversifier->partitionings, tables);
    drop_weak_partitionings(diversifier);
    return gained / diversifier->step_cost;
}
