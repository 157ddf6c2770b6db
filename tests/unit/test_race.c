/* The rules of the race, with engines that follow a script. */
#include "portfolio/race.h"

#include <setjmp.h>
#include <stdarg.h>
#include <unistd.h>

#include <cmocka.h>

/* An engine that fails with its fate, or without one answers once the other has failed. */
typedef struct ScriptedEngine {
    ErrorKind fate;
    struct ScriptedEngine *other;
    atomic_bool failed;
    uint32_t at_least, at_most; /* what it proves in each turn */
    ErrorKind conceded;
    double outlook; /* 0 stands for 1 */
} ScriptedEngine;

static bool act(void *state, const Turn *turn, Error *error) {
    ScriptedEngine *engine = state;
    knowledge_add_bounds(turn->knowledge, engine->at_least, engine->at_most);
    if (engine->fate) {
        engine->failed = true;
        return FAIL(error, engine->fate, "its fate");
    }
    while (budget_poll(turn->slice, error)) {
        if (engine->other->failed)
            return true;
        usleep(200);
        ticks_add(200000);
    }
    return false;
}

static void shed(void *state) {
    (void)state;
}

static void concede(void *state, const Question *question, const Error *cause) {
    (void)question;
    ((ScriptedEngine *)state)->conceded = cause->kind;
}

static double outlook(void *state, const Turn *turn, double spent) {
    (void)turn;
    (void)spent;
    const ScriptedEngine *engine = state;
    return engine->outlook > 0 ? engine->outlook : 1;
}

static const Task NO_TASK = {.cost_scale = 1};
static const Driver SCRIPTED = {.outlook = outlook, .work = act, .shed = shed, .concede = concede};
static const EngineRow ROW = {"scripted", &SCRIPTED, .first_turn = MEGATICKS(1)};

static Race race_of_two(const EngineRow *row, void *first, void *second, ScopeRecord *record,
                        unsigned threads) {
    static const Board EMPTY = {.task = &NO_TASK};
    Race race = {&EMPTY, .threads = threads, .count = 2};
    for (size_t i = 0; i < 2; i++)
        race.racers[i] = (Racer){.id = (Engine)(i + 1),
                                 .row = row,
                                 .engine = i ? second : first,
                                 .record = record,
                                 .question = {.kind = ASK_SHORTEST},
                                 .share = 1};
    return race;
}

static ErrorKind run(ScriptedEngine engines[2], bool second_helps, unsigned threads,
                     double seconds) {
    ScopeRecord record = {.knowledge = knowledge_new(&NO_TASK, NULL)};
    Race race = race_of_two(&ROW, &engines[0], &engines[1], &record, threads);
    race.racers[1].is_helper = second_helps;
    engines[0].other = &engines[1];
    engines[1].other = &engines[0];
    Budget budget;
    budget_init(&budget, NULL, seconds, 0);
    Error error = {0};
    const Engine winner = race_run(&race, &budget, &error);
    const ErrorKind result = error.kind;
    assert_int_equal(winner == ENGINE_AUTO, result != ERROR_NONE);
    error_clear(&error);
    knowledge_free(&record.knowledge);
    return result;
}

static void one_engine_goes_on_when_the_other_outgrows_the_memory(void **state) {
    (void)state;
    static const struct {
        ErrorKind first, second;
        bool second_helps;
        ErrorKind result, conceded;
    } CASES[] = {
        {ERROR_MEMORY, ERROR_NONE, false, ERROR_NONE, ERROR_MEMORY},
        {ERROR_NONE, ERROR_MEMORY, false, ERROR_NONE, ERROR_NONE},
        {ERROR_NONE, ERROR_SIZE, true, ERROR_NONE, ERROR_NONE},
        {ERROR_MEMORY, ERROR_MEMORY, false, ERROR_MEMORY, ERROR_MEMORY},
        {ERROR_SIZE, ERROR_NONE, true, ERROR_SIZE, ERROR_SIZE},
        {ERROR_NONE, ERROR_NONE, false, ERROR_TIME, ERROR_NONE},
    };
    for (size_t trial = 0; trial < 2 * COUNT_OF(CASES); trial++) {
        const size_t i = trial / 2;
        ScriptedEngine engines[2] = {{.fate = CASES[i].first, .at_most = NO_LENGTH},
                                     {.fate = CASES[i].second, .at_most = NO_LENGTH}};
        const double seconds = CASES[i].result == ERROR_TIME ? 0.1 : 0;
        assert_int_equal(run(engines, CASES[i].second_helps, 1 + trial % 2, seconds),
                         CASES[i].result);
        assert_int_equal(engines[0].conceded, CASES[i].conceded);
    }
}

static void engines_concede_also_if_the_memory_was_full_beforehand(void **state) {
    (void)state;
    ScriptedEngine engines[2] = {{.other = &engines[1], .at_most = NO_LENGTH},
                                 {.other = &engines[0], .at_most = NO_LENGTH}};
    ScopeRecord record = {.knowledge = knowledge_new(&NO_TASK, NULL)};
    Race race = race_of_two(&ROW, &engines[0], &engines[1], &record, 1);
    Budget budget;
    budget_init(&budget, NULL, 0, 1);
    Error error = {0};
    assert_int_equal(race_run(&race, &budget, &error), ENGINE_AUTO);
    assert_int_equal(error.kind, ERROR_MEMORY);
    assert_int_equal(engines[1].conceded, ERROR_MEMORY);
    error_clear(&error);
    knowledge_free(&record.knowledge);
}

static void bounds_from_two_engines_make_an_answer(void **state) {
    (void)state;
    for (unsigned threads = 1; threads <= 2; threads++) {
        ScriptedEngine engines[2] = {{.at_least = 7, .at_most = NO_LENGTH}, {.at_most = 7}};
        assert_int_equal(run(engines, false, threads, 0), ERROR_NONE);
    }
}

typedef struct {
    ScriptedEngine scripted;
    uint32_t turns, stride; /* by which it raises the lower bound in each turn */
} Plodder;

enum { TURNS_TO_WIN = 5 };

/* Its turns are so short that only the promise can decide who gets the next. */
static bool plod(void *state, const Turn *turn, Error *error) {
    Plodder *plodder = state;
    knowledge_add_bounds(turn->knowledge, turn->knowledge->at_least + plodder->stride, NO_LENGTH);
    ticks_add(100000);
    return ++plodder->turns == TURNS_TO_WIN || FAIL(error, ERROR_TIME, "its turn is over");
}

static void the_time_goes_to_the_engine_that_shows_promise(void **state) {
    (void)state;
    static const double NO_HOPE = 1e-12;
    static const Driver PLODDING = {.work = plod, .outlook = outlook};
    static const EngineRow PLODDING_ROW = {.name = "plodding", .driver = &PLODDING};
    const Plodder promising[] = {{.scripted.outlook = 1},
                                 {.scripted.outlook = NO_HOPE, .stride = 1}};
    for (size_t trial = 0; trial < COUNT_OF(promising); trial++) {
        Plodder engines[2] = {{.scripted.outlook = NO_HOPE}, promising[trial]};
        ScopeRecord record = {.knowledge = knowledge_new(&NO_TASK, NULL)};
        Race race = race_of_two(&PLODDING_ROW, &engines[0], &engines[1], &record, 1);
        Budget budget;
        budget_init(&budget, NULL, 0, 0);
        Error error = {0};
        assert_int_equal(race_run(&race, &budget, &error), race.racers[1].id);
        assert_int_equal(engines[0].turns, 1);
        knowledge_free(&record.knowledge);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_engine_goes_on_when_the_other_outgrows_the_memory),
        cmocka_unit_test(engines_concede_also_if_the_memory_was_full_beforehand),
        cmocka_unit_test(bounds_from_two_engines_make_an_answer),
        cmocka_unit_test(the_time_goes_to_the_engine_that_shows_promise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
