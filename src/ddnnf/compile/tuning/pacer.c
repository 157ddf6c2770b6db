#include "ddnnf/compile/tuning/pacer.h"

#include <math.h>

enum { FEWEST_SAMPLES = 100, MOST_SAMPLES = 1000, TICKS_PER_SAMPLE = 500000, EAGER_SAMPLES = 8 };
static const double MOST_SHARE = 2.5;
/* Where the search is full of states that are in no plan, a larger effort may yet prune them. */
static const double PROMISE_OF_FAILING = 0.5, FAILING_STEPS = 10;
static const double LEAST_PROMISE = 0.08, PROMISE_PER_STEP = 0.8, PATIENT_TICKS = 2e7;
/* Urgency is about 1 when the rest of the search is USUAL_REST times what has been done. */
static const double LEAST_URGENCY = 0.2, MOST_URGENCY = 2, USUAL_REST = 3;
/* Samples are drawn anew when the time has grown by this factor, or their bounds by these steps. */
static const double SAMPLE_AGE = 1.3, SAMPLE_GAIN = 0.5;
static const double LEAST_SPELL = 4e6, SPELL_SHARE = 0.05; /* on a thread of its own */

Pacer pacer_new(Heuristics *heuristics) {
    return (Pacer){.heuristics = heuristics,
                   .tuner = heuristics->effort != HEURISTICS_QUICK
                                ? tuner_new(heuristics->fd_task, &heuristics->pruned->mutexes)
                                : NULL,
                   .sampled_horizon = NO_ID};
}

void pacer_free(Pacer *pacer) {
    pacer_pause(pacer);
    tuner_free(pacer->tuner);
    VECTOR_FREE(pacer->gains);
    *pacer = (Pacer){0};
}

static double total_gain(const Pacer *pacer) {
    return pacer->gains.count ? VECTOR_LAST(pacer->gains).total : 0;
}

/* Ticks of tuning for each tick of search. It follows what the last two thirds of the tuning
 * gained, and how much of the search seems still to come. */
static double tuning_share(const Pacer *pacer, const Search *search) {
    double earlier = 0;
    VECTOR_EACH (mark, pacer->gains)
        if (mark->at < pacer->tuning_ticks / 3)
            earlier = mark->total;
    const double patience = PATIENT_TICKS / (PATIENT_TICKS + (double)pacer->tuning_ticks);
    const double failing = 1 - exp(-FAILING_STEPS * pacer->failure_rate);
    const double promise = LEAST_PROMISE + patience + PROMISE_OF_FAILING * failing * failing +
                           PROMISE_PER_STEP * (total_gain(pacer) - earlier);
    const double to_come = search_forecast(search) / (double)(pacer->search_ticks + 1);
    return fmin(MOST_SHARE, promise * fmin(MOST_URGENCY, LEAST_URGENCY + to_come / USUAL_REST));
}

static void draw_samples(Pacer *pacer, const Search *search, size_t wanted, Budget *budget) {
    SampleVector samples =
        sampler_draw(search, wanted, &pacer->tuner->random, &pacer->failure_rate, budget);
    keeper_show(&pacer->tuner->keeper, &samples, &pacer->tuner->random);
    pacer->sampled_at = pacer->search_ticks + pacer->tuning_ticks;
    pacer->sampled_horizon = search->settings.horizon;
    pacer->sampled_gain = total_gain(pacer);
}

static void run_spell(void *argument) {
    Pacer *pacer = argument;
    const Ticks start = ticks_now();
    Error ignored = {0};
    do {
        pacer->spell.gained += tuner_step(pacer->tuner, pacer->spell.from, &pacer->budget);
        pacer->spell.ticks = ticks_now() - start + 1;
    } while (pacer->spell.ticks < pacer->spell.at_least && budget_poll(&pacer->budget, &ignored));
    error_clear(&ignored);
    pacer->is_over = true;
}

static void end_spell(Pacer *pacer) {
    thread_join(&pacer->thread);
    if (pacer->spell.gained > 0)
        VECTOR_PUSH(pacer->gains,
                    (GainMark){pacer->spell.from, total_gain(pacer) + pacer->spell.gained});
    pacer->tuning_ticks += pacer->spell.ticks;
    keeper_publish(&pacer->tuner->keeper, &pacer->heuristics->partitions);
}

void pacer_pause(Pacer *pacer) {
    if (!pacer->thread.running)
        return;
    budget_cancel(&pacer->budget);
    end_spell(pacer);
}

static void begin_spell(Pacer *pacer, const Search *search, Budget *budget) {
    if (pacer->sampled_horizon != search->settings.horizon ||
        total_gain(pacer) > pacer->sampled_gain + SAMPLE_GAIN ||
        (double)(pacer->search_ticks + pacer->tuning_ticks) >
            SAMPLE_AGE * (double)pacer->sampled_at + 1e6) {
        const Ticks start = ticks_now();
        draw_samples(pacer, search,
                     (size_t)fmin(MOST_SAMPLES,
                                  FEWEST_SAMPLES + (double)pacer->tuning_ticks / TICKS_PER_SAMPLE),
                     budget);
        pacer->tuning_ticks += ticks_now() - start;
    }
    const bool aside = search->settings.threads > 1;
    budget_init(&pacer->budget, budget, 0, 0);
    pacer->is_over = false;
    pacer->spell.from = pacer->tuning_ticks;
    pacer->spell.at_least =
        aside ? (Ticks)fmax(LEAST_SPELL, SPELL_SHARE * (double)pacer->tuning_ticks) : 0;
    pacer->spell.gained = 0;
    if (aside && thread_start(&pacer->thread, run_spell, pacer))
        return;
    run_spell(pacer);
    end_spell(pacer);
}

static void tune_eagerly(Pacer *pacer, const Search *search, Budget *budget) {
    draw_samples(pacer, search, EAGER_SAMPLES, budget);
    tuner_try_all(pacer->tuner, budget);
    keeper_publish(&pacer->tuner->keeper, &pacer->heuristics->partitions);
}

bool pacer_advance(Pacer *pacer, Search *search, Budget *budget, Budget *for_tuning, Error *error) {
    if (pacer->thread.running && pacer->is_over)
        end_spell(pacer);
    if (pacer->tuner && search->settings.is_eager) {
        if (search->position == search->layer.first && search->depth % 3 == 0)
            tune_eagerly(pacer, search, budget);
    } else if (pacer->tuner && !pacer->thread.running && pacer->tuner->pool.goals.count &&
               (double)pacer->tuning_ticks <
                   tuning_share(pacer, search) * (double)pacer->search_ticks) {
        begin_spell(pacer, search, for_tuning);
        if (!pacer->thread.running)
            return true;
    }
    const Ticks before = search->ticks;
    const bool advanced =
        search_advance(search, search->settings.threads - pacer->thread.running, budget, error);
    pacer->search_ticks += search->ticks - before;
    return advanced;
}
