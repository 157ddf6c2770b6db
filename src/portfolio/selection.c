/* Who takes part in the race for a question. */
#include "portfolio/race.h"
#include "portfolio/state.h"
#include "query/trajectory.h"
#include "task/state.h"

#include <math.h>

static const double LEAD_SECONDS = 0.05, ANY_PLAN_LEAD_SECONDS = 0.5;

#define ENGINES_EACH(id) for (Engine id = ENGINE_AUTO + 1; (id) < ENGINE_COUNT; (id)++) // NOLINT

static void create_engines(Portfolio *portfolio) {
    ENGINES_EACH (id) {
        const Driver *driver = ENGINES[id].driver;
        portfolio->engines[id] = driver->create(portfolio->analysis);
        portfolio->scouts[id] =
            driver->keeps_one_horizon ? driver->create(portfolio->analysis) : NULL;
        if (driver->vary)
            driver->vary(portfolio->twins[id] = driver->create(portfolio->analysis));
    }
}

static void each_instance(const Portfolio *portfolio, Engine id, void (*act)(void *engine)) {
    void *const instances[] = {portfolio->engines[id], portfolio->scouts[id], portfolio->twins[id]};
    for (size_t i = 0; i < COUNT_OF(instances); i++)
        if (instances[i])
            act(instances[i]);
}

static void destroy_engines(Portfolio *portfolio) {
    ENGINES_EACH (id)
        each_instance(portfolio, id, ENGINES[id].driver->destroy);
    board_clear(&portfolio->board);
    error_clear(&portfolio->spoilt);
}

Portfolio *portfolio_new(const Task *task, Engine engine, unsigned threads) {
    Portfolio *portfolio = NEW(Portfolio);
    *portfolio = (Portfolio){.analysis = analysis_new(task),
                             .chosen = engine,
                             .threads = threads ? threads : 1,
                             .board = {task, .given = trajectory_queries(task)}};
    create_engines(portfolio);
    return portfolio;
}

void portfolio_free(Portfolio *portfolio) {
    if (!portfolio)
        return;
    destroy_engines(portfolio);
    trajectory_queries_free(&portfolio->board.given);
    analysis_free(portfolio->analysis);
    free(portfolio);
}

bool portfolio_values_fit(Portfolio *portfolio, Error *error) {
    Error *spoilt = &portfolio->spoilt;
    return (task_values_fit(portfolio->board.task, spoilt) && !spoilt->kind) ||
           FAIL(error, spoilt->kind, "%s", spoilt->message);
}

void portfolio_recover(Portfolio *portfolio) {
    if (!portfolio || !portfolio->spoilt.kind)
        return;
    destroy_engines(portfolio);
    create_engines(portfolio);
}

void portfolio_shed(Portfolio *portfolio) {
    ENGINES_EACH (id)
        each_instance(portfolio, id, ENGINES[id].driver->shed);
    mem_recover();
}

void portfolio_set_manner(Portfolio *portfolio, Manner manner) {
    portfolio->manner = manner;
}

Engine portfolio_take_answerer(Portfolio *portfolio) {
    const Engine answerer = portfolio->answerer;
    portfolio->answerer = ENGINE_AUTO;
    return answerer;
}

PlanScope portfolio_full_scope(Portfolio *portfolio, PlanScope scope) {
    return board_plans(&portfolio->board, scope)->scope;
}

Analysis *portfolio_analysis(const Portfolio *portfolio) {
    return portfolio->analysis;
}

static bool is_invited(const Portfolio *portfolio, Engine id, const Question *question) {
    const bool is_needed = ENGINES[id].refutes_routes && question->scope.horizon == NO_HORIZON &&
                           question->scope.constraints.count;
    return engine_answers(id, question->kind) &&
           (!engine_answers(portfolio->chosen, question->kind) || id == portfolio->chosen ||
            is_needed);
}

static void *engine_for(const Portfolio *portfolio, Engine id, const Question *question) {
    const bool scouting = question->scope.horizon == NO_HORIZON && portfolio->has_used_a_horizon;
    return scouting && portfolio->scouts[id] ? portfolio->scouts[id] : portfolio->engines[id];
}

/* Enters each engine that can take the question. `refusal` gets the reason of one that cannot. */
static void enter(Portfolio *portfolio, Race *race, ScopeRecord *record, Question question,
                  bool helpers, Error *refusal) {
    ENGINES_EACH (id) {
        const Driver *driver = ENGINES[id].driver;
        void *engine = engine_for(portfolio, id, &question);
        if (!is_invited(portfolio, id, &question))
            continue;
        if (driver->accepts && !driver->accepts(engine, &portfolio->board, &question, refusal))
            continue;
        race->racers[race->count++] =
            (Racer){.id = id,
                    .row = &ENGINES[id],
                    .engine = engine,
                    .record = record,
                    .question = question,
                    .share = ENGINES[id].shares[question.kind],
                    .head_start = driver->head_start ? driver->head_start(engine, &question) : 0,
                    .is_helper = helpers};
    }
}

static void enter_twins(const Portfolio *portfolio, Race *race) {
    for (size_t i = 0, count = race->count; i < count; i++) {
        Racer twin = race->racers[i];
        twin.engine = portfolio->twins[twin.id];
        twin.is_twin = true;
        if (twin.engine)
            race->racers[race->count++] = twin;
    }
}

/* While the compiler is slow, others look for the operators that plans have. */
static void enter_helpers(Portfolio *portfolio, Race *race, uint32_t horizon, Budget *budget) {
    Error refusal = {0};
    const PlanScope scope = {.horizon = horizon};
    ScopeRecord *record = board_atoms(&portfolio->board, scope, (AtomKind){0}, budget, &refusal);
    const Question usable = {ASK_USABLE,
                             record ? record->scope : scope,
                             {.end = portfolio->board.task->operator_count, .brave_only = true}};
    if (record && !knowledge_answers(&record->knowledge, &usable))
        enter(portfolio, race, record, usable, true, &refusal);
    error_clear(&refusal);
}

/* Where no engine has the answer all but ready, the last winner or the first in the table leads.
 * Any plan at all is sought by the engine that is best at that. */
static void choose_leader(const Portfolio *portfolio, Race *race) {
    Racer *leader = race->racers;
    for (Racer *racer = race->racers; racer < race->racers + race->count; racer++) {
        if (racer->head_start > 0)
            return;
        if (racer->question.kind == ASK_ANY_PLAN
                ? racer->share > leader->share
                : racer->id == portfolio->favourite && !racer->is_helper && racer->row->leads_again)
            leader = racer;
    }
    leader->share = fmax(leader->share, 1);
    leader->head_start =
        leader->question.kind == ASK_ANY_PLAN ? ANY_PLAN_LEAD_SECONDS : LEAD_SECONDS;
}

static Engine hold_race(Portfolio *portfolio, ScopeRecord *record, Question question,
                        ScopeRecord *improved, Budget *budget, Error *error) {
    Race race = {&portfolio->board, .threads = portfolio->threads};
    enter(portfolio, &race, record, question, false, error);
    if (!race.count)
        return ENGINE_AUTO;
    if (portfolio->manner.no_compiling && race.count > 1 &&
        engine_answers(race.racers->id, ASK_CIRCUIT) && race.racers->head_start == 0)
        memmove(race.racers, race.racers + 1, --race.count * sizeof *race.racers);
    if (question.kind == ASK_CIRCUIT && !engine_answers(portfolio->chosen, ASK_CIRCUIT))
        enter_helpers(portfolio, &race, question.scope.horizon, budget);
    if ((question.kind == ASK_VERDICTS || question.kind == ASK_VERDICTS_SO_FAR) && race.threads > 1)
        enter_twins(portfolio, &race);
    if (improved)
        enter(portfolio, &race, improved, (Question){.kind = ASK_SHORTER_PLAN, improved->scope},
              true, error);
    choose_leader(portfolio, &race);
    portfolio->has_used_a_horizon |= question.scope.horizon != NO_HORIZON;
    return race_run(&race, budget, error);
}

bool portfolio_ask_beside(Portfolio *portfolio, ScopeRecord *record, Question question,
                          ScopeRecord *improved, Budget *budget, Error *error) {
    if (!knowledge_answers(&record->knowledge, &question)) {
        const Engine winner = hold_race(portfolio, record, question, improved, budget, error);
        if (!portfolio_values_fit(portfolio, error) || !winner)
            return false;
        portfolio->favourite = winner;
    }
    if (!portfolio_values_fit(portfolio, error))
        return false;
    /* An answer may follow from those for other scopes, without any engine. */
    portfolio->answerer = record->answerer    ? record->answerer
                          : portfolio->chosen ? portfolio->chosen
                                              : portfolio->favourite;
    return true;
}

bool portfolio_ask(Portfolio *portfolio, ScopeRecord *record, QuestionKind kind, Candidates wanted,
                   Budget *budget, Error *error) {
    return portfolio_ask_beside(portfolio, record, (Question){kind, record->scope, wanted}, NULL,
                                budget, error);
}
