#include "portfolio/race.h"

#include "base/system/thread.h"

#include <math.h>

/* A turn is this part of all the work that the engine has had for the question. */
static const double TURN_GROWTH = 0.3;
/* The least that is left of an engine's promise after a turn, as one bad turn says little. */
static const double PROMISE_KEPT = 0.4;

/* The turns that run side by side. */
typedef struct {
    Budget whole; /* the first answer ends it for all */
    Budget slice; /* of all lanes together */
    struct Lane {
        Racer *racer;
        Turn turn;
        Budget slice;
        Knowledge own; /* for all lanes but the first, until it is merged */
        Thread thread;
        bool answered;
    } lanes[MOST_RACERS];
    size_t count;
} RaceRound;

static Effort *effort_of(const Racer *racer) {
    return &racer->record->efforts[racer->question.kind][racer->id][racer->is_diversified];
}

static bool is_first_turn(const Racer *racer) {
    return effort_of(racer)->ticks_per_thread == 0;
}

/* A helper's first turn counts beforehand, so that one with a small share costs easy tasks nothing.
 */
static double charge_of(const Racer *racer) {
    const Effort *effort = effort_of(racer);
    if (is_first_turn(racer))
        return racer->is_helper ? (double)racer->row->first_turn / racer->share : 0;
    return effort->ticks / (racer->share * effort->promise);
}

static bool goes_before(const Racer *a, const Racer *b) {
    const double a_charged = charge_of(a), b_charged = charge_of(b);
    return a_charged < b_charged || (a_charged == b_charged && a->head_start > 0 &&
                                     (b->head_start == 0 || a->head_start < b->head_start));
}

static size_t count_running(const Race *race, bool with_helpers) {
    size_t count = 0;
    for (const Racer *racer = race->racers; racer < race->racers + race->count; racer++)
        count += racer->standing == RUNNING && (with_helpers || !racer->is_helper);
    return count;
}

/* Whose turn it is, of those whose engine is not in the round yet. NULL if there is none. */
static Racer *next_in_line(Race *race, const RaceRound *round) {
    Racer *next = NULL;
    for (Racer *racer = race->racers; racer < race->racers + race->count; racer++) {
        bool is_free = racer->standing == RUNNING;
        for (size_t i = 0; i < round->count; i++)
            is_free = is_free && round->lanes[i].racer->engine != racer->engine;
        if (is_free && (!next || goes_before(racer, next)))
            next = racer;
    }
    return next;
}

/* Gives a lane a copy of the knowledge, which it can write beside the others. */
static bool detach_knowledge(struct Lane *lane, const Task *task, Budget *budget) {
    const Knowledge *shared = lane->turn.knowledge;
    Error error = {0};
    lane->own = knowledge_new(
        task, shared->verdicts ? partial_verdicts_new(task, shared->verdicts->range, budget, &error)
                               : NULL);
    error_clear(&error);
    if (shared->verdicts && !lane->own.verdicts)
        return false;
    knowledge_merge(&lane->own, shared);
    lane->turn.knowledge = &lane->own;
    return true;
}

static void fill_round(Race *race, RaceRound *round) {
    Racer *racer;
    for (unsigned cores = race->threads; cores && (racer = next_in_line(race, round));) {
        const Driver *driver = racer->row->driver;
        struct Lane *lane = &round->lanes[round->count];
        *lane = (struct Lane){.racer = racer,
                              .slice = {.parent = &round->slice},
                              .turn = {&racer->question, &racer->record->knowledge,
                                       driver->uses_threads ? cores : 1,
                                       count_running(race, true) > 1, &lane->slice, &round->whole,
                                       effort_of(racer)->ticks_per_thread}};
        if (round->count && !detach_knowledge(lane, race->board->task, &round->whole))
            return;
        if (driver->prepare)
            driver->prepare(racer->engine, race->board, &racer->question);
        /* Most questions end within a first turn, and should not pay for waking the others. */
        cores -= round->count++ == 0 && is_first_turn(racer) && racer->head_start > 0
                     ? cores
                     : lane->turn.threads;
    }
}

/* 1 where the open candidates would be halved each time that the engine's work is doubled, or
 * faster. Bounds move seldom, so there any move counts in full. */
static double progress_in(const Turn *turn, size_t gap_before, double share_of_work) {
    const size_t gap = knowledge_gap(turn->knowledge, turn->question);
    if (gap == gap_before || !turn->knowledge->verdicts)
        return gap != gap_before;
    return fmin(1, (1 - (double)gap / (double)gap_before) / share_of_work);
}

static void note_effort(const struct Lane *lane, size_t gap_before, double ticks) {
    const Racer *racer = lane->racer;
    const EngineRow *row = racer->row;
    Effort *effort = effort_of(racer);
    effort->ticks += ticks;
    effort->ticks_per_thread += ticks / lane->turn.threads;
    const double shown =
        fmax(progress_in(&lane->turn, gap_before, ticks / effort->ticks),
             row->driver->outlook
                 ? row->driver->outlook(racer->engine, &lane->turn, effort->ticks_per_thread)
                 : 1);
    const double granted =
        effort->ticks_per_thread < (double)row->patience ? 1 : PROMISE_KEPT * effort->promise;
    effort->promise = fmax(shown, granted);
}

static void run_lane(void *argument) {
    struct Lane *lane = argument;
    Racer *racer = lane->racer;
    budget_init(&lane->slice, lane->slice.parent, 0, 0);
    lane->slice.threads = lane->turn.threads;
    const size_t gap = knowledge_gap(lane->turn.knowledge, &racer->question);
    error_clear(&racer->error);
    lane->answered = racer->row->driver->work(racer->engine, &lane->turn, &racer->error);
    note_effort(lane, gap, (double)budget_spent(&lane->slice) + 1);
    if (lane->answered && !racer->is_helper)
        budget_cancel(lane->turn.race);
}

static void run_lanes(RaceRound *round) {
    const Racer *first = round->lanes[0].racer;
    const double length = fmax(fmax((double)first->head_start, (double)first->row->first_turn),
                               TURN_GROWTH * effort_of(first)->ticks_per_thread);
    unsigned threads = 0;
    for (size_t i = 0; i < round->count; i++)
        threads += round->lanes[i].turn.threads;
    if (!round->lanes[0].turn.has_rivals)
        budget_init(&round->slice, &round->whole, 0, 0);
    else
        budget_slice(&round->slice, &round->whole, (Ticks)(length * threads));
    /* A lane that gets no thread misses its turn. */
    for (size_t i = 1; i < round->count; i++)
        thread_start(&round->lanes[i].thread, run_lane, &round->lanes[i]);
    run_lane(&round->lanes[0]);
    for (size_t i = 1; i < round->count; i++)
        thread_join(&round->lanes[i].thread);
}

static bool memory_half_full(const Budget *budget) {
    for (; budget; budget = budget->parent)
        if (budget->memory_limit && mem_resident_bytes() > budget->memory_limit / 2)
            return true;
    return false;
}

/* The limit is on the whole process, so the engine that met it need not be the one that filled it.
 */
static void drop_out(Racer *racer, bool had_company, const Budget *budget) {
    const Driver *driver = racer->row->driver;
    if (error_outgrew(&racer->error)) {
        driver->shed(racer->engine);
        mem_recover();
    }
    const bool crowded = racer->error.kind == ERROR_MEMORY && !racer->is_helper &&
                         (had_company || memory_half_full(budget));
    racer->standing = crowded ? CROWDED_OUT : RETIRED;
}

static void concede(Racer *racer) {
    if (racer->standing == RETIRED && error_outgrew(&racer->error) && racer->row->driver->concede)
        racer->row->driver->concede(racer->engine, &racer->question, &racer->error);
}

/* Whether the race is won. */
static bool settle_lane(struct Lane *lane, bool had_company, const Budget *budget) {
    Racer *racer = lane->racer;
    Knowledge *shared = &racer->record->knowledge;
    if (lane->turn.knowledge == &lane->own) {
        knowledge_merge(shared, &lane->own);
        if (!shared->significance) {
            shared->significance = lane->own.significance;
            lane->own.significance = NULL;
        }
        knowledge_free(&lane->own);
    }
    const ErrorKind stop = racer->error.kind;
    const bool answered = lane->answered || knowledge_answers(shared, &racer->question);
    if (knowledge_answers(shared, &racer->question))
        racer->record->answerer = racer->id;
    if (answered)
        racer->standing = RETIRED;
    else if (stop != ERROR_NONE && stop != ERROR_TIME && stop != ERROR_CANCELLED)
        drop_out(racer, had_company, budget);
    return answered && !racer->is_helper;
}

/* The winner, or NULL. `alone` says that no other engine holds any memory. */
static Racer *run_round(Race *race, bool alone, Budget *budget) {
    RaceRound round = {0};
    budget_init(&round.whole, budget, 0, 0);
    fill_round(race, &round);
    run_lanes(&round);
    size_t short_of_memory = 0;
    for (size_t i = 0; i < round.count; i++)
        short_of_memory += round.lanes[i].racer->error.kind == ERROR_MEMORY;
    Racer *winner = NULL;
    for (struct Lane *lane = round.lanes; lane < round.lanes + round.count; lane++) {
        Racer *racer = lane->racer;
        if (settle_lane(lane, short_of_memory > 1, budget) && (!winner || lane->answered))
            winner = racer;
        else if (alone && racer->standing == CROWDED_OUT)
            racer->standing = RETIRED;
        concede(racer);
    }
    return winner;
}

/* Gives all the memory to an engine that others had crowded out. False if there is none. */
static bool retry_alone(Race *race) {
    Racer *chosen = NULL;
    for (Racer *racer = race->racers + race->count; racer-- > race->racers;) {
        if (racer->standing == CROWDED_OUT)
            chosen = racer;
        else
            racer->standing = RETIRED;
    }
    if (!chosen)
        return false;
    for (size_t i = 0; i < race->count; i++)
        race->racers[i].row->driver->shed(race->racers[i].engine);
    mem_recover();
    chosen->standing = RUNNING;
    return true;
}

/* An engine whose time ended just as it had filled the memory frees it only in another turn. */
static bool may_run_round(Budget *budget, Error *error) {
    if (!budget_poll(budget, error) && error->kind != ERROR_MEMORY)
        return false;
    error_clear(error);
    return true;
}

Engine race_run(Race *race, Budget *budget, Error *error) {
    const Racer *winner = NULL;
    bool alone = false;
    while (!winner && may_run_round(budget, error)) {
        if (!count_running(race, false) && !(alone = retry_alone(race))) {
            error_move(error, &race->racers[0].error);
            break;
        }
        winner = run_round(race, alone, budget);
    }
    for (size_t i = 0; i < race->count; i++)
        error_clear(&race->racers[i].error);
    if (!winner)
        return ENGINE_AUTO;
    error_clear(error);
    return winner->id;
}
