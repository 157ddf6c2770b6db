/* Who takes part in the race for a question. */
#include "portfolio/race.h"
#include "portfolio/state.h"
#include "query/trajectory.h"
#include "task/state.h"

#include <math.h>

#define ENGINES_EACH(id) for (Engine id = ENGINE_AUTO + 1; (id) < ENGINE_COUNT; (id)++) // NOLINT

static void create_engines(Portfolio *portfolio) {
    ENGINES_EACH (id) {
        const Driver *driver = ENGINES[id].driver;
        void **instances = portfolio->instances[id];
        instances[INSTANCE_MAIN] = driver->create(portfolio->analysis);
        if (driver->keeps_one_horizon)
            instances[INSTANCE_UNBOUNDED] = driver->create(portfolio->analysis);
        if (driver->diversify)
            driver->diversify(instances[INSTANCE_DIVERSIFIED] =
                                  driver->create(portfolio->analysis));
    }
}

static void each_instance(const Portfolio *portfolio, Engine id, void (*act)(void *engine)) {
    for (Instance instance = 0; instance < INSTANCE_COUNT; instance++)
        if (portfolio->instances[id][instance])
            act(portfolio->instances[id][instance]);
}

static void drop_pricer(Portfolio *portfolio) {
    pricer_free(portfolio->pricer);
    portfolio->pricer = NULL;
}

static void destroy_engines(Portfolio *portfolio) {
    drop_pricer(portfolio);
    price_list_free(portfolio->next_prices);
    price_list_free(portfolio->prices_beyond);
    portfolio->next_prices = portfolio->prices_beyond = NULL;
    VECTOR_EACH (list, portfolio->avoidances)
        avoidance_list_free(*list);
    VECTOR_FREE(portfolio->avoidances);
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
    drop_pricer(portfolio);
    mem_recover();
}

void portfolio_set_options(Portfolio *portfolio, PortfolioOptions options) {
    portfolio->options = options;
}

Engine portfolio_take_answerer(Portfolio *portfolio) {
    const Engine answerer = portfolio->answerer;
    portfolio->answerer = ENGINE_AUTO;
    return answerer;
}

PlanScope portfolio_full_scope(Portfolio *portfolio, PlanScope scope) {
    return board_plans(&portfolio->board, scope)->scope->plans;
}

Analysis *portfolio_analysis(const Portfolio *portfolio) {
    return portfolio->analysis;
}

/* Whether the engine that the user chose can end the question without the others. Of costs, the
 * search engine mostly finds only upper bounds. */
static bool chosen_suffices(const Portfolio *portfolio, const Question *question) {
    const Refutes needed = question_has_horizon(question)             ? REFUTES_NONE
                           : question->scope->plans.constraints.count ? REFUTES_ALL
                                                                      : REFUTES_WITHOUT_CONSTRAINTS;
    return engine_answers(portfolio->chosen, question->kind) && question->kind != ASK_CHEAPEST &&
           !question->invites_all && ENGINES[portfolio->chosen].refutes >= needed &&
           (ENGINES[portfolio->chosen].sees_loops || !question->scope->loopless);
}

static bool is_invited(const Portfolio *portfolio, Engine id, const Question *question) {
    return engine_answers(id, question->kind) &&
           (id == portfolio->chosen || !chosen_suffices(portfolio, question));
}

/* Enters the engine if it takes the question. `refusal` may get the reason why it does not. */
static void enter(Portfolio *portfolio, Race *race, Engine id, ScopeRecord *record,
                  Question question, Error *refusal) {
    const EngineRow *row = &ENGINES[id];
    void *engine = portfolio->instances[id][INSTANCE_UNBOUNDED];
    if (!engine || question_has_horizon(&question) || !portfolio->has_used_a_horizon)
        engine = portfolio->instances[id][INSTANCE_MAIN];
    if (id != portfolio->chosen && row->driver->volunteers && !row->driver->volunteers(engine))
        return;
    if (row->driver->accepts &&
        !row->driver->accepts(engine, &portfolio->board, &question, refusal))
        return;
    const double *shares = row->shares[question.kind];
    race->racers[race->count++] = (Racer){
        .id = id,
        .row = row,
        .engine = engine,
        .record = record,
        .question = question,
        .share = shares[question.anytime && shares[true] > 0],
        .head_start = row->driver->head_start ? row->driver->head_start(engine, &question) : 0,
        .is_helper = question.kind == ASK_USABLE || question.kind == ASK_SHORTER_PLAN};
}

static void enter_invited(Portfolio *portfolio, Race *race, ScopeRecord *record, Question question,
                          Error *refusal) {
    ENGINES_EACH (id)
        if (is_invited(portfolio, id, &question) &&
            (id != ENGINE_ASTAR || question.kind != ASK_CIRCUIT))
            enter(portfolio, race, id, record, question, refusal);
}

/* Enters those who can answer. Wherever the compiler would be asked for a circuit, so is the search
 * by cost, which puts it in *circuit: either bound may be the one that prunes. Under limits alone
 * it only joins where nothing but the circuit will do. */
static void enter_answerers(Portfolio *portfolio, Race *race, ScopeRecord *record,
                            Question question, Circuit **circuit, Error *refusal) {
    enter_invited(portfolio, race, record, question, refusal);
    if (!question_has_horizon(&question) || !is_invited(portfolio, ENGINE_DDNNF, &question) ||
        ddnnf_circuit_serves(portfolio_ddnnf(portfolio), &question))
        return;
    if (portfolio->options.no_compiling && race->count > 1 && race->racers->id == ENGINE_DDNNF)
        memmove(race->racers, race->racers + 1, --race->count * sizeof *race->racers);
    else if (question.kind == ASK_CIRCUIT || question.scope->max_cost != NO_COST_BOUND)
        enter(portfolio, race, ENGINE_ASTAR, record,
              (Question){ASK_CIRCUIT, question.scope, .circuit = circuit}, refusal);
}

bool portfolio_has_engine_for(Portfolio *portfolio, const Question *question) {
    Race race = {0};
    Error refusal = {0};
    enter_answerers(portfolio, &race, NULL, *question, NULL, &refusal);
    error_clear(&refusal);
    return race.count;
}

static void enter_diversified(const Portfolio *portfolio, Race *race) {
    for (size_t i = 0, count = race->count; i < count; i++) {
        Racer second = race->racers[i];
        second.engine = portfolio->instances[second.id][INSTANCE_DIVERSIFIED];
        second.is_diversified = true;
        if (second.engine)
            race->racers[race->count++] = second;
    }
}

/* While the compiler is slow, others look for the operators that plans have. */
static void enter_helpers(Portfolio *portfolio, Race *race, uint32_t horizon, Budget *budget) {
    Error refusal = {0};
    ScopeRecord *record = board_atoms(&portfolio->board, (PlanScope){.horizon = horizon},
                                      (AtomKind){0}, budget, &refusal);
    const Question usable = {
        ASK_USABLE, record ? record->scope : NULL,
        .wanted = {.end = portfolio->board.task->operator_count, .brave_only = true}};
    if (record && !knowledge_answers(&record->knowledge, &usable))
        enter_invited(portfolio, race, record, usable, &refusal);
    error_clear(&refusal);
}

/* Where no engine has the answer all but ready, the last winner or the first in the table leads for
 * a glance. The user's choice leads for longer, and so does the engine that is made for the
 * question, so that on most tasks the plan does not depend on the threads. */
static void choose_leader(const Portfolio *portfolio, Race *race) {
    const QuestionKind kind = race->racers->question.kind;
    /* A price is often that of no plan, which climbing the horizons never proves. */
    const bool is_users = portfolio->chosen && kind != ASK_CIRCUIT &&
                          !(kind == ASK_ANY_PLAN && race->racers->question.invites_all);
    const Engine specialist = kind == ASK_CHEAPEST   ? ENGINE_ASTAR
                              : is_users             ? portfolio->chosen
                              : kind == ASK_ANY_PLAN ? ENGINE_SEARCH
                                                     : ENGINE_AUTO;
    Racer *leader = race->racers;
    for (Racer *racer = race->racers; racer < race->racers + race->count; racer++) {
        if (racer->head_start > 0)
            return;
        if (!racer->is_helper && !racer->is_diversified &&
            (specialist ? racer->id == specialist
                        : racer->id == portfolio->favourite && racer->row->leads_again))
            leader = racer;
    }
    leader->share = fmax(leader->share, 1);
    leader->head_start =
        leader->id == specialist && specialist != portfolio->chosen ? EFFORT_MOMENT : EFFORT_GLANCE;
}

static Engine hold_race(Portfolio *portfolio, ScopeRecord *record, Question question,
                        ScopeRecord *improved, Budget *budget, Error *error) {
    Race race = {&portfolio->board, .threads = portfolio->threads};
    Circuit *circuit = NULL;
    enter_answerers(portfolio, &race, record, question, &circuit, error);
    if (!race.count)
        return ENGINE_AUTO;
    if (question.kind == ASK_CIRCUIT && !engine_answers(portfolio->chosen, ASK_CIRCUIT) &&
        !ddnnf_circuit_serves(portfolio_ddnnf(portfolio), &question))
        enter_helpers(portfolio, &race, question.scope->plans.horizon, budget);
    if (question.kind == ASK_VERDICTS && race.threads > 1)
        enter_diversified(portfolio, &race);
    if (improved)
        enter_invited(portfolio, &race, improved,
                      (Question){.kind = ASK_SHORTER_PLAN, improved->scope}, error);
    choose_leader(portfolio, &race);
    portfolio->has_used_a_horizon |= question_has_horizon(&question);
    const Engine winner = race_run(&race, budget, error);
    if (!circuit)
        return winner;
    ddnnf_adopt(portfolio_ddnnf(portfolio), circuit, question.scope);
    return knowledge_answers(&record->knowledge, &question)
               ? winner
               : hold_race(portfolio, record, question, NULL, budget, error);
}

bool portfolio_race(Portfolio *portfolio, ScopeRecord *record, Question question,
                    ScopeRecord *improved, Budget *budget, Error *error) {
    question.scope = record->scope;
    question.anytime |= portfolio->options.anytime;
    /* An answer may follow from those for other scopes, without any engine. */
    Engine winner = record->answerer    ? record->answerer
                    : portfolio->chosen ? portfolio->chosen
                                        : portfolio->favourite;
    if (!knowledge_answers(&record->knowledge, &question)) {
        winner = hold_race(portfolio, record, question, improved, budget, error);
        if (!portfolio_values_fit(portfolio, error) || !winner)
            return false;
        portfolio->favourite = winner;
    }
    portfolio->answerer = winner;
    return portfolio_values_fit(portfolio, error);
}
