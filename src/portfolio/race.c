#include "portfolio/race.h"

#include "base/thread.h"

#include <errno.h>
#include <time.h>

static const double HEAD_START_SECONDS = 0.05;
/* Slices grow so that even work that cannot be resumed part-way gets done. */
static const double SLICE_GROWTH = 1.5;
static const double SAT_SHARE = 0.3; /* of the compiler's slice */

typedef struct {
    Race *race;
    Racers *racers;
    Budget *budget;
    Error compiler_error, sat_error;
    Budget heat; /* side by side: whoever stops first ends it for both */
    pthread_mutex_t lock;
    pthread_cond_t compiler_stopped;
} Track;

static void drop_sat(Racers *racers) {
    if (racers->sat)
        sat_free(racers->sat);
    racers->sat = NULL;
}

static void drop_compiler(Racers *racers) {
    if (racers->compiler)
        compiler_free(racers->compiler);
    racers->compiler = NULL;
}

void racers_rest(Racers *racers) {
    drop_sat(racers);
    drop_compiler(racers);
}

void racers_free(Racers *racers) {
    racers_rest(racers);
    free(racers->usable);
}

void racers_restrict(Racers *racers, uint32_t horizon, const Word *operators) {
    free(racers->usable);
    racers->usable = mem_copy(operators, bitset_words(racers->task->operator_count), sizeof(Word));
    racers->usable_horizon = horizon;
    if (racers->compiler)
        compiler_restrict(racers->compiler, horizon, racers->usable);
}

static void ready_compiler(Racers *racers) {
    if (racers->compiler)
        return;
    racers->compiler = compiler_new(racers->analysis, racers->threads);
    if (racers->usable)
        compiler_restrict(racers->compiler, racers->usable_horizon, racers->usable);
}

static bool run_compiler(Track *track, Budget *budget) {
    Racers *racers = track->racers;
    Race *race = track->race;
    ready_compiler(racers);
    /* A batch waits for its slowest thread, so none of them should share a core with SAT. */
    compiler_set_threads(racers->compiler, racers->threads - (budget == &track->heat));
    error_clear(&track->compiler_error);
    race->compiler_done =
        race->by_compiler(racers->compiler, race->job, budget, &track->compiler_error);
    if (!race->compiler_done && error_outgrew(&track->compiler_error)) {
        drop_compiler(racers);
        mem_recover();
    }
    return race->compiler_done;
}

static bool run_sat(Track *track, Budget *budget) {
    Racers *racers = track->racers;
    Race *race = track->race;
    if (!racers->sat)
        racers->sat = sat_new(racers->analysis);
    error_clear(&track->sat_error);
    race->sat_done = race->by_sat(racers->sat, race->job, budget, &track->sat_error);
    if (!race->sat_done && error_outgrew(&track->sat_error)) {
        drop_sat(racers);
        mem_recover();
    }
    return race->sat_done;
}

/* Whether the turn ended only because its slice did. */
static bool take_turn(Track *track, bool sat, double seconds) {
    Budget slice;
    budget_init(&slice, track->budget, seconds, 0);
    Error *error = sat ? &track->sat_error : &track->compiler_error;
    if ((sat ? run_sat : run_compiler)(track, &slice) || error->kind != ERROR_TIME)
        return false;
    error_clear(error);
    return budget_poll(track->budget, error);
}

static double head_start(const Race *race) {
    return race->head_start > 0 ? race->head_start : HEAD_START_SECONDS;
}

static void run_in_turns(Track *track) {
    const bool sat_leads = track->race->sat_leads;
    double seconds = head_start(track->race);
    while (take_turn(track, sat_leads, seconds) &&
           take_turn(track, !sat_leads, sat_leads ? seconds : seconds * SAT_SHARE))
        seconds *= SLICE_GROWTH;
}

static void await_head_start(Track *track) {
    const double end = budget_now() + head_start(track->race);
    const struct timespec until = {(time_t)end, (long)((end - (double)(time_t)end) * 1e9)};
    pthread_mutex_lock(&track->lock);
    while (!track->heat.cancelled &&
           pthread_cond_timedwait(&track->compiler_stopped, &track->lock, &until) != ETIMEDOUT)
        continue;
    pthread_mutex_unlock(&track->lock);
}

static void sat_thread(void *argument) {
    Track *track = argument;
    if (!track->race->sat_leads)
        await_head_start(track);
    if (!track->heat.cancelled)
        run_sat(track, &track->heat);
    budget_cancel(&track->heat);
}

static void run_side_by_side(Track *track) {
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&track->compiler_stopped, &monotonic);
    pthread_condattr_destroy(&monotonic);
    pthread_mutex_init(&track->lock, NULL);
    budget_init(&track->heat, track->budget, 0, 0);

    Thread thread = {0};
    if (thread_start(&thread, sat_thread, track)) {
        run_compiler(track, &track->heat);
        pthread_mutex_lock(&track->lock);
        budget_cancel(&track->heat);
        pthread_cond_signal(&track->compiler_stopped);
        pthread_mutex_unlock(&track->lock);
        thread_join(&thread);
    } else {
        run_in_turns(track);
    }
    pthread_mutex_destroy(&track->lock);
    pthread_cond_destroy(&track->compiler_stopped);
}

static bool memory_half_full(const Budget *budget) {
    for (; budget; budget = budget->parent)
        if (budget->memory_limit && mem_resident_bytes() > budget->memory_limit / 2)
            return true;
    return false;
}

/* The limit is on the whole process, so the engine that met it need not be the one that filled it.
 * The compiler has lost only if it cannot finish with most of the memory to itself. */
static void go_on_alone(Track *track) {
    const bool crowded_out =
        track->compiler_error.kind == ERROR_MEMORY &&
        (track->sat_error.kind == ERROR_MEMORY || memory_half_full(track->budget));
    if (crowded_out || !error_outgrew(&track->compiler_error)) {
        drop_sat(track->racers);
        mem_recover();
        error_clear(&track->sat_error);
        if (run_compiler(track, track->budget) || !error_outgrew(&track->compiler_error))
            return;
    }
    if (!track->race->needs_compiler)
        run_sat(track, track->budget);
}

static void run_both(Track *track) {
    if (track->racers->threads > 1)
        run_side_by_side(track);
    else
        run_in_turns(track);
    if (!track->race->compiler_done && !track->race->sat_done &&
        (error_outgrew(&track->compiler_error) || error_outgrew(&track->sat_error)))
        go_on_alone(track);
}

/* The error of the engine that ran last, or that stopped the other. */
static const Error *cause_of_failure(const Track *track) {
    const Error *compiler = &track->compiler_error, *sat = &track->sat_error;
    if (!compiler->kind || !sat->kind)
        return compiler->kind ? compiler : sat;
    if (error_outgrew(compiler))
        return track->race->needs_compiler ? compiler : sat;
    return compiler->kind == ERROR_CANCELLED && !error_outgrew(sat) ? sat : compiler;
}

bool race_run(Race *race, Racers *racers, Budget *budget, Error *error) {
    Track track = {.race = race, .racers = racers, .budget = budget};
    if (!race->by_sat)
        run_compiler(&track, budget);
    else if (!race->by_compiler)
        run_sat(&track, budget);
    else
        run_both(&track);

    const bool done = race->compiler_done || race->sat_done;
    if (!done) {
        const Error *cause = cause_of_failure(&track);
        error_set(error, cause->kind, "%s", cause->message);
    }
    if (!race->compiler_done && error_outgrew(&track.compiler_error))
        error_move(&race->defeat, &track.compiler_error);
    error_clear(&track.compiler_error);
    error_clear(&track.sat_error);
    return done;
}
