#include "ddnnf/compile/tuning/pacer.h"

#include <math.h>

enum { EAGER_SAMPLES = 8, LEAST_TICKS_OF_A_THREAD = 4000000 };
static const double MOST_SHARE = 2.5;
/* Where the search is full of states that are in no plan, a larger effort may yet prune them. */
static const double PROMISE_OF_FAILING = 0.5, FAILING_STEPS = 10;
static const double LEAST_PROMISE = 0.08, PROMISE_PER_STEP = 0.8, PATIENT_TICKS = 2e7;
/* Urgency is about 1 when the rest of the search is USUAL_REST times what has been done. */
static const double LEAST_URGENCY = 0.2, MOST_URGENCY = 2, USUAL_REST = 3;

Pacer pacer_new(Heuristics *heuristics) {
    return (Pacer){.heuristics = heuristics,
                   .tuner = heuristics->effort != HEURISTICS_QUICK
                                ? tuner_new(heuristics->fd_task, &heuristics->pruned->mutexes, NULL)
                                : NULL};
}

void pacer_free(Pacer *pacer) {
    pacer_pause(pacer);
    tuner_free(pacer->tuner);
    *pacer = (Pacer){0};
}

/* Ticks of tuning for each tick of search. It follows what tuning has gained of late, and how much
 * of the search seems still to come. */
static double tuning_share(const Pacer *pacer, const Search *search) {
    const Tuner *tuner = pacer->tuner;
    const double patience = PATIENT_TICKS / (PATIENT_TICKS + (double)tuner->ticks);
    const double failing = 1 - exp(-FAILING_STEPS * pacer->failure_rate);
    const double promise = LEAST_PROMISE + patience + PROMISE_OF_FAILING * failing * failing +
                           PROMISE_PER_STEP * tuner->recent_gain;
    const double to_come = search_forecast(search) / (double)(pacer->search_ticks + 1);
    return fmin(MOST_SHARE, promise * fmin(MOST_URGENCY, LEAST_URGENCY + to_come / USUAL_REST));
}

static void draw_samples(Pacer *pacer, const Search *search, size_t wanted, Budget *budget) {
    const Ticks begun = ticks_now();
    SampleVector samples =
        sampler_draw(search, wanted, &pacer->tuner->random, &pacer->failure_rate, budget);
    tuner_set_samples(pacer->tuner, &samples, begun, pacer->search_ticks);
    pacer->sampled_horizon = search->settings.horizon;
}

static void publish(Pacer *pacer) {
    thread_join(&pacer->thread);
    keeper_publish(&pacer->tuner->keeper, &pacer->heuristics->partitions);
}

/* Long enough to be worth a thread, and a twentieth of the tuning so far. */
static void tune_on_own_thread(void *argument) {
    Pacer *pacer = argument;
    const Ticks end = LEAST_TICKS_OF_A_THREAD + pacer->tuner->ticks / 20;
    Error ignored = {0};
    while (budget_spent(&pacer->budget) < end && budget_poll(&pacer->budget, &ignored))
        tuner_step(pacer->tuner, &pacer->budget);
    error_clear(&ignored);
    pacer->is_over = true;
}

void pacer_pause(Pacer *pacer) {
    if (!pacer->thread.running)
        return;
    budget_cancel(&pacer->budget);
    publish(pacer);
}

static void tune(Pacer *pacer, const Search *search, Budget *budget) {
    if (pacer->sampled_horizon != search->settings.horizon)
        pacer->tuner->sampled_at = 0;
    const size_t wanted = tuner_samples_wanted(pacer->tuner, pacer->search_ticks);
    if (wanted)
        draw_samples(pacer, search, wanted, budget);
    budget_init(&pacer->budget, budget, 0, 0);
    pacer->is_over = false;
    if (search->settings.threads > 1 && thread_start(&pacer->thread, tune_on_own_thread, pacer))
        return;
    tuner_step(pacer->tuner, budget);
    publish(pacer);
}

static void tune_eagerly(Pacer *pacer, const Search *search, Budget *budget) {
    draw_samples(pacer, search, EAGER_SAMPLES, budget);
    tuner_try_all(pacer->tuner, budget);
    publish(pacer);
}

bool pacer_advance(Pacer *pacer, Search *search, Budget *budget, Budget *for_tuning, Error *error) {
    if (pacer->thread.running && pacer->is_over)
        publish(pacer);
    if (pacer->tuner && search->settings.is_eager) {
        if (search->position == search->layer.first && search->depth % 3 == 0)
            tune_eagerly(pacer, search, budget);
    } else if (pacer->tuner && !pacer->thread.running &&
               tuner_is_due(pacer->tuner, pacer->search_ticks, tuning_share(pacer, search))) {
        tune(pacer, search, for_tuning);
        if (!pacer->thread.running)
            return true;
    }
    const Ticks before = search->ticks;
    const bool advanced =
        search_advance(search, search->settings.threads - pacer->thread.running, budget, error);
    pacer->search_ticks += search->ticks - before;
    return advanced;
}
