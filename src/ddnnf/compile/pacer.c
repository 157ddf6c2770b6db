#include "ddnnf/compile/pacer.h"

#include "ddnnf/compile/knobs.h"
#include <math.h>

enum {
    FEWEST_SAMPLES = 100,
    MOST_SAMPLES = 1000,
    SAMPLES_PER_SECOND = 2000,
    EAGER_SAMPLES = 8,
    EAGER_STEPS = 8
};
static const double SAMPLE_AGE = 1.3; /* samples are drawn anew when the time has grown by this */

Pacer pacer_new(Guide *guide) {
    return (Pacer){.tuner = guide->relaxation
                                ? tuner_new(guide->dynamics, &guide->clashes, &guide->partitions)
                                : NULL,
                   .sampled_horizon = NO_ID};
}

void pacer_free(Pacer *pacer) {
    tuner_free(pacer->tuner);
    VECTOR_FREE(pacer->gains);
    *pacer = (Pacer){0};
}

static double total_gain(const Pacer *pacer) {
    return pacer->gains.count ? VECTOR_LAST(pacer->gains).total : 0;
}

/* Seconds of tuning for each second of search. It follows what the last two thirds of the tuning
 * gained, and how much of the search seems still to come. */
static double tuning_share(const Pacer *pacer, const Search *search) {
    double earlier = 0;
    VECTOR_EACH (mark, pacer->gains)
        if (mark->at < pacer->tuning_seconds / 3)
            earlier = mark->total;
    const double patience = 0.02 / (0.02 + pacer->tuning_seconds);
    const double promise =
        KNOB("MINSHARE", 0.08) + patience + KNOB("PERGAIN", 0.8) * (total_gain(pacer) - earlier);
    const double to_come =
        cut_policy_forecast(&search->policy, layer_size(search, &search->layer)) /
        (pacer->search_seconds + 1e-6);
    return fmin(KNOB("MAXSHARE", 2.5),
                promise * fmin(KNOB("FAR", 2), 0.2 + to_come / KNOB("NEAR", 3)));
}

static void draw_samples(Pacer *pacer, const Search *search, size_t wanted, Budget *budget) {
    SampleVector samples = sampler_draw(search, wanted, &pacer->tuner->random, budget);
    tuner_show(pacer->tuner, &samples);
    pacer->sampled_at = pacer->search_seconds + pacer->tuning_seconds;
    pacer->sampled_horizon = search->settings.horizon;
}

static void tune(Pacer *pacer, const Search *search, Budget *budget) {
    if (pacer->sampled_horizon != search->settings.horizon ||
        pacer->search_seconds + pacer->tuning_seconds > SAMPLE_AGE * pacer->sampled_at + 1e-3) {
        draw_samples(
            pacer, search,
            (size_t)fmin(MOST_SAMPLES, FEWEST_SAMPLES + SAMPLES_PER_SECOND * pacer->tuning_seconds),
            budget);
        if (KNOB("V", 0)) {
            double m = 0, f = 0;
            VECTOR_EACH (s, pacer->tuner->samples)
                m += s->bound, f += s->floor;
            size_t n = pacer->tuner->samples.count + !pacer->tuner->samples.count;
            fprintf(stderr,
                    " search %.2fs tune %.2fs depth %u/%u states %u edges %zu parts %zu mean %.2f "
                    "floor %.2f n %zu gain %.2f cuts %d\n",
                    pacer->search_seconds, pacer->tuning_seconds, search->depth,
                    search->settings.horizon, search->graph.state_count,
                    search->graph.targets.count, pacer->tuner->partitions->count, m / n, f / n, n,
                    total_gain(pacer), search->policy.is_on);
        }
        return;
    }
    const double gained = tuner_step(pacer->tuner, pacer->tuning_seconds, budget);
    if (gained > 0)
        VECTOR_PUSH(pacer->gains, (GainMark){pacer->tuning_seconds, total_gain(pacer) + gained});
}

static void tune_eagerly(Pacer *pacer, const Search *search, Budget *budget) {
    draw_samples(pacer, search, EAGER_SAMPLES, budget);
    for (size_t step = 0; step < EAGER_STEPS + pacer->tuner->pool.goals.count; step++)
        tuner_step(pacer->tuner, 0, budget);
}

bool pacer_advance(Pacer *pacer, Search *search, Budget *budget, Error *error) {
    const double start = budget_thread_seconds();
    if (pacer->tuner && search->settings.is_eager) {
        if (search->position == 0 && search->depth % 3 == 0)
            tune_eagerly(pacer, search, budget);
    } else if (pacer->tuner && pacer->tuner->pool.goals.count &&
               pacer->tuning_seconds < tuning_share(pacer, search) * pacer->search_seconds) {
        tune(pacer, search, budget);
        pacer->tuning_seconds += budget_thread_seconds() - start + 1e-6;
        return true;
    }
    const bool advanced = search_advance(search, budget, error);
    pacer->search_seconds += budget_thread_seconds() - start;
    return advanced;
}
