/* Puts the portfolio's questions to the search by cost. */
#include "portfolio/driver.h"
#include "search/optimal/engine.h"

typedef struct {
    OptimalEngine *engine;
    Error failure;    /* why it outgrew a limit while making a circuit, if it has */
    Cost failed_from; /* and so would under this bound on cost or any higher */
} AStarDriver;

static void *create(Analysis *analysis) {
    AStarDriver *astar = NEW(AStarDriver);
    astar->engine = optimal_engine_new(analysis);
    return astar;
}

static void shed(void *engine) {
    optimal_engine_shed(((AStarDriver *)engine)->engine);
}

static void destroy(void *engine) {
    AStarDriver *astar = engine;
    optimal_engine_free(astar->engine);
    error_clear(&astar->failure);
    free(astar);
}

static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    const AStarDriver *astar = engine;
    const Cost most = question->scope->max_cost;
    if (board->task->costs_outgrow_scale)
        return false;
    return question->kind != ASK_CIRCUIT ||
           (most != NO_COST_BOUND &&
            (!astar->failure.kind || most < astar->failed_from ||
             FAIL(error, astar->failure.kind, "%s", astar->failure.message)));
}

static void concede(void *engine, const Question *question, const Error *cause) {
    AStarDriver *astar = engine;
    if (question->kind != ASK_CIRCUIT)
        return;
    error_set(&astar->failure, cause->kind, "%s", cause->message);
    astar->failed_from = question->scope->max_cost;
}

/* It only has to beat the cheapest plan in hand. */
static bool find_cheapest(AStarDriver *astar, const Turn *turn, Work *work) {
    Knowledge *knowledge = turn->knowledge;
    const Cost known = knowledge->cost_at_most;
    TopPlans top = {0};
    Cost least;
    const bool done = optimal_top(astar->engine, turn->question->scope,
                                  known - (known != NO_COST_BOUND), 1, &top, &least, work);
    CheapestCursor cursor = cheapest_cursor_new(&top);
    Work reading = {.budget = turn->race, .error = work->error};
    const Plan *plan = done ? cheapest_cursor_next(&cursor, &reading) : NULL;
    if (plan)
        knowledge_add_plan(knowledge, plan);
    if (plan && !knowledge->task->has_costs)
        least = (Cost)plan->count * knowledge->task->cost_scale;
    else if (done && !reading.failed)
        least = knowledge->cost_at_most;
    knowledge_add_least_cost(knowledge, least < known ? least : known);
    cheapest_cursor_free(&cursor);
    cost_graph_free(&top.graph);
    return done && !reading.failed &&
           (knowledge_answers(knowledge, turn->question) ||
            FAIL(work->error, ERROR_REFUSED, "a cheapest plan need not be a shortest one"));
}

static bool work(void *engine, const Turn *turn, Error *error) {
    AStarDriver *astar = engine;
    const Question *question = turn->question;
    Work work = {.budget = turn->slice, .error = error};
    Cost least;
    switch (question->kind) {
    case ASK_CIRCUIT:
        return optimal_circuit(astar->engine, question->scope, turn->race, question->circuit,
                               &work);
    case ASK_LONGEST:
        return optimal_longest(astar->engine, question->scope, question->longest, &work);
    case ASK_TOP:
        optimal_top(astar->engine, question->scope, NO_COST_BOUND, question->top_count,
                    question->top, &least, &work);
        knowledge_add_least_cost(turn->knowledge, least);
        return !work.failed;
    default:
        return find_cheapest(astar, turn, &work);
    }
}

static double outlook(void *engine, const Turn *turn, double spent) {
    (void)engine;
    (void)turn;
    (void)spent;
    return 1;
}

const Driver ASTAR_DRIVER = {.create = create,
                             .destroy = destroy,
                             .work = work,
                             .shed = shed,
                             .outlook = outlook,
                             .accepts = accepts,
                             .concede = concede};
