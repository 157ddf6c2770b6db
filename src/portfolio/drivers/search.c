/* Puts the portfolio's questions to the search engine. */
#include "portfolio/driver.h"
#include "search/engine.h"
#include "task/state.h"

#include <math.h>

/* To try and to repair the plans in hand, before any other engine starts. */
static const Ticks FIRST_LOOK = MEGATICKS(20);
/* It finds a first plan, and the last few witnesses, after long silences. Where many candidates
 * stay open they mostly need refuting, at which it is weak. */
static const double FEW_OPEN = 0.02, OUTLOOK_WITHOUT_PLAN = 0.12, OUTLOOK_OTHERWISE = 0.4;

typedef struct {
    Analysis *analysis;
    SearchEngine *engine; /* made for the first turn */
    uint64_t seed;
    bool has_worked;
    uint64_t plans_seen;
} SearchDriver;

static void *create(Analysis *analysis) {
    SearchDriver *search = NEW(SearchDriver);
    search->analysis = analysis;
    return search;
}

static void shed(void *engine) {
    SearchDriver *search = engine;
    if (search->engine)
        search_engine_free(search->engine);
    *search = (SearchDriver){.analysis = search->analysis, .seed = search->seed};
}

static void destroy(void *engine) {
    shed(engine);
    free(engine);
}

static void diversify(void *engine) {
    SearchDriver *search = engine;
    search->seed++;
}

/* It does not see loops, so it can only hope that a plan has none. */
static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    (void)engine;
    (void)board;
    (void)error;
    return !question->scope->loopless || question->kind == ASK_ANY_PLAN ||
           question->kind == ASK_EXISTS || question->kind == ASK_FASTEST;
}

static void prepare(void *engine, const Board *board, const Question *question) {
    (void)question;
    SearchDriver *search = engine;
    if (!search->engine)
        search->engine = search_engine_new(search->analysis, search->seed);
    for (const Plan *plan; (plan = board_next_plan(board, &search->plans_seen));)
        search_add_plan(search->engine, plan);
}

/* A task on which it has never had a turn is an easy one, and is left to the circuit. */
static Ticks head_start(const void *engine, const Question *question) {
    const SearchDriver *search = engine;
    return search->has_worked && question->kind == ASK_EXISTS ? FIRST_LOOK : 0;
}

static bool find_plan(SearchEngine *engine, const NormalScope *scope, const Turn *turn,
                      bool *exists, Error *error) {
    Existence found = {0};
    const bool done = search_exists(engine, scope, turn->slice, &found, error);
    const bool loops =
        found.exists && scope->loopless && plan_first_repeat(scope->task, &found.plan) != SIZE_MAX;
    if (found.exists && !loops)
        knowledge_add_plan(turn->knowledge, &found.plan);
    *exists = found.exists;
    existence_free(&found);
    return done && (!loops || FAIL(error, ERROR_REFUSED, "the plan that search found has a loop"));
}

/* Asks for a cheaper plan than the best in hand, until there is none. */
static bool cheapen(SearchEngine *engine, const Turn *turn, Error *error) {
    const Task *task = turn->knowledge->task;
    bool going = true;
    while (going && !knowledge_answers(turn->knowledge, turn->question)) {
        const Cost best = turn->knowledge->cost_at_most;
        Query *cheaper = best == NO_COST_BOUND
                             ? query_join(QUERY_AND, NULL, 0)
                             : query_bound(task, QUERY_COST, RELATION_LESS, cost_value(task, best));
        NormalScope *scope = normal_scope_with(turn->question->scope, cheaper);
        bool exists;
        going = find_plan(engine, scope, turn, &exists, error);
        if (going && !exists)
            knowledge_add_least_cost(turn->knowledge, best);
        else if (going && turn->knowledge->cost_at_most == best)
            going = FAIL(error, ERROR_REFUSED, "the plan that search found has no cost in units");
        normal_scope_free(scope);
        query_free(cheaper);
    }
    return going;
}

static bool answer(SearchEngine *engine, const Turn *turn, Error *error) {
    const Question *question = turn->question;
    Knowledge *knowledge = turn->knowledge;
    bool exists;
    switch (question->kind) {
    case ASK_SHORTEST:
    case ASK_SHORTER_PLAN:
        return search_shorten(engine, question->scope, &knowledge->at_least, turn->slice, error);
    case ASK_CHEAPEST:
        return cheapen(engine, turn, error);
    case ASK_FASTEST:
        return search_fastest(engine, question->scope, question->fastest, turn->slice, error);
    case ASK_ANY_PLAN:
    case ASK_EXISTS:
        if (!find_plan(engine, question->scope, turn, &exists, error))
            return false;
        knowledge_add_bounds(knowledge, exists ? 0 : NO_LENGTH, NO_LENGTH);
        return true;
    case ASK_LEAST_COUNT:
        knowledge->counted =
            search_count(engine, question->scope, knowledge->least_count, turn->slice, error);
        return knowledge->counted;
    default:
        return search_settle(engine, question->scope, knowledge->verdicts, question->wanted,
                             turn->slice, error);
    }
}

static bool work(void *engine, const Turn *turn, Error *error) {
    SearchDriver *search = engine;
    search->has_worked = true;
    const bool answered = answer(search->engine, turn, error);
    const Plan *best = search_best_plan(search->engine, turn->question->scope);
    if (best)
        knowledge_add_plan(turn->knowledge, best);
    return answered;
}

static double outlook(void *engine, const Turn *turn, double spent) {
    (void)engine;
    const PartialVerdicts *known = turn->knowledge->verdicts;
    if (!question_needs_whole_listing(turn->question))
        return OUTLOOK_OTHERWISE;
    const double open =
        (double)knowledge_gap(turn->knowledge, turn->question) / (double)known->range.count;
    const double at_first =
        known->any_plan == PLANS_UNKNOWN ? OUTLOOK_WITHOUT_PLAN : FEW_OPEN / open;
    return fmin(1, at_first) / sqrt(spent / 1e9 + 0.1);
}

const Driver SEARCH_DRIVER = {.create = create,
                              .destroy = destroy,
                              .work = work,
                              .shed = shed,
                              .diversify = diversify,
                              .accepts = accepts,
                              .outlook = outlook,
                              .prepare = prepare,
                              .head_start = head_start};
