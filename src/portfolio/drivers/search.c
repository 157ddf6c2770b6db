/* Puts the portfolio's questions to the search engine. */
#include "portfolio/driver.h"
#include "search/engine.h"

#include <math.h>

/* To try and to repair the plans in hand, before any other engine starts. */
static const double FIRST_LOOK_SECONDS = 0.02;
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

static void vary(void *engine) {
    SearchDriver *search = engine;
    search->seed++;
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
static double head_start(const void *engine, const Question *question) {
    const SearchDriver *search = engine;
    return search->has_worked && question->kind == ASK_EXISTS ? FIRST_LOOK_SECONDS : 0;
}

static bool answer(SearchEngine *engine, const Turn *turn, Error *error) {
    const Question *question = turn->question;
    Knowledge *knowledge = turn->knowledge;
    Existence found = {0};
    switch (question->kind) {
    case ASK_SHORTEST:
    case ASK_BOUNDS:
    case ASK_SHORTER_PLAN:
        if (!search_shorten(engine, question->scope.constraints, &knowledge->at_least, turn->slice,
                            error))
            return false;
        if (!search_best_plan(engine, question->scope))
            knowledge_add_existence(knowledge, no_plan_under(question->scope.constraints));
        return true;
    case ASK_ANY_PLAN:
    case ASK_EXISTS:
        if (!search_exists(engine, question->scope, turn->slice, &found, error))
            return false;
        knowledge_add_existence(knowledge, found);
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

static double outlook(void *engine, const Turn *turn, double seconds_spent) {
    (void)engine;
    const PartialVerdicts *known = turn->knowledge->verdicts;
    if (!question_needs_whole_listing(turn->question))
        return OUTLOOK_OTHERWISE;
    const double open =
        (double)knowledge_gap(turn->knowledge, turn->question) / (double)known->range.count;
    const double at_first =
        known->any_plan == PLANS_UNKNOWN ? OUTLOOK_WITHOUT_PLAN : FEW_OPEN / open;
    return fmin(1, at_first) / sqrt(seconds_spent + 0.1);
}

const Driver SEARCH_DRIVER = {.create = create,
                              .destroy = destroy,
                              .work = work,
                              .shed = shed,
                              .vary = vary,
                              .outlook = outlook,
                              .prepare = prepare,
                              .head_start = head_start};
