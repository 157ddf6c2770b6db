#include "ddnnf/compile/tuning_schedule.h"

#include <math.h>

enum { EAGER_SAMPLES = 8, LEAST_TICKS_OF_A_THREAD = 4000000 };
/* Ticks of tuning for each tick that the search has taken, and for each that it is forecast to. */
static const double LEAST_SHARE = 0.2, FORECAST_SHARE = 0.1, MOST_SHARE = 2;

TuningSchedule tuning_schedule_new(Heuristics *heuristics) {
    return (TuningSchedule){
        .heuristics = heuristics,
        .tuner = heuristics->effort != HEURISTICS_QUICK
                     ? tuner_new(heuristics->fd_task, &heuristics->pruned->mutexes, NULL)
                     : NULL};
}

void tuning_schedule_free(TuningSchedule *schedule) {
    tuning_schedule_pause(schedule);
    tuner_free(schedule->tuner);
    *schedule = (TuningSchedule){0};
}

static double tuning_share(const TuningSchedule *schedule, const Search *search) {
    const double to_come = search_forecast(search) / (double)(schedule->search_ticks + 1);
    return fmin(MOST_SHARE, LEAST_SHARE + FORECAST_SHARE * to_come);
}

static void draw_samples(TuningSchedule *schedule, const Search *search, size_t wanted,
                         Budget *budget) {
    const Ticks begun = ticks_now();
    SampleVector samples = sampler_draw(search, wanted, &schedule->tuner->random, budget);
    tuner_set_samples(schedule->tuner, &samples, begun, schedule->search_ticks);
    schedule->sampled_horizon = search->settings.horizon;
}

static void publish(TuningSchedule *schedule) {
    thread_join(&schedule->thread);
    diversifier_publish(&schedule->tuner->diversifier, &schedule->heuristics->partitionings);
}

/* Long enough to be worth a thread, and a twentieth of the tuning so far. */
static void tune_on_own_thread(void *argument) {
    TuningSchedule *schedule = argument;
    const Ticks end = LEAST_TICKS_OF_A_THREAD + schedule->tuner->ticks / 20;
    Error ignored = {0};
    while (budget_spent(&schedule->budget) < end && budget_poll(&schedule->budget, &ignored))
        tuner_step(schedule->tuner, &schedule->budget);
    error_clear(&ignored);
    schedule->is_over = true;
}

void tuning_schedule_pause(TuningSchedule *schedule) {
    if (!schedule->thread.running)
        return;
    budget_cancel(&schedule->budget);
    publish(schedule);
}

static void tune(TuningSchedule *schedule, const Search *search, Budget *budget) {
    if (schedule->sampled_horizon != search->settings.horizon)
        schedule->tuner->sampled_at = 0;
    const size_t wanted = tuner_samples_wanted(schedule->tuner, schedule->search_ticks);
    if (wanted)
        draw_samples(schedule, search, wanted, budget);
    budget_init(&schedule->budget, budget, 0, 0);
    schedule->is_over = false;
    if (search->settings.threads > 1 &&
        thread_start(&schedule->thread, tune_on_own_thread, schedule))
        return;
    tuner_step(schedule->tuner, budget);
    publish(schedule);
}

static void tune_eagerly(TuningSchedule *schedule, const Search *search, Budget *budget) {
    draw_samples(schedule, search, EAGER_SAMPLES, budget);
    tuner_try_all(schedule->tuner, budget);
    publish(schedule);
}

bool tuning_schedule_advance(TuningSchedule *schedule, Search *search, Budget *budget,
                             Budget *for_tuning, Error *error) {
    if (schedule->thread.running && schedule->is_over)
        publish(schedule);
    if (schedule->tuner && search->settings.is_eager) {
        if (search->position == search->layer.first && search->depth % 3 == 0)
            tune_eagerly(schedule, search, budget);
    } else if (schedule->tuner && !schedule->thread.running &&
               tuner_is_due(schedule->tuner, schedule->search_ticks,
                            tuning_share(schedule, search))) {
        tune(schedule, search, for_tuning);
        if (!schedule->thread.running)
            return true;
    }
    const Ticks before = search->ticks;
    const bool advanced =
        search_advance(search, search->settings.threads - schedule->thread.running, budget, error);
    schedule->search_ticks += search->ticks - before;
    return advanced;
}
