/* Puts the portfolio's questions to the search by cost. */
#include "ddnnf/eager.h"
#include "portfolio/driver.h"
#include "search/optimal/engine.h"

/* Without a bound on cost it prunes by length, as the compiler does at many times its speed. */
static const double OUTLOOK_UNDER_LIMITS = 0.15;

typedef struct {
    OptimalEngine *engine;
    Error failure;          /* why it outgrew a limit while making a circuit, if it has */
    NormalScope *failed_on; /* and so would on any wider scope */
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
    normal_scope_free(astar->failed_on);
    free(astar);
}

static bool would_fail(const AStarDriver *astar, const NormalScope *scope) {
    return astar->failed_on && normal_scope_as_limited(astar->failed_on, scope) &&
           (astar->failed_on->max_cost != NO_COST_BOUND ||
            astar->failed_on->plans.horizon <= scope->plans.horizon);
}

static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    const AStarDriver *astar = engine;
    const NormalScope *scope = question->scope;
    if (board->task->costs_outgrow_scale)
        return false;
    return question->kind != ASK_CIRCUIT ||
           ((scope->max_cost != NO_COST_BOUND || scope->limits.count) &&
            (!would_fail(astar, scope) ||
             FAIL(error, astar->failure.kind, "%s", astar->failure.message)));
}

static void concede(void *engine, const Question *question, const Error *cause) {
    AStarDriver *astar = engine;
    if (question->kind != ASK_CIRCUIT)
        return;
    error_set(&astar->failure, cause->kind, "%s", cause->message);
    normal_scope_free(astar->failed_on);
    astar->failed_on = normal_scope_share(question->scope);
}

/* It only has to beat the cheapest plan in hand. */
static bool find_cheapest(AStarDriver *astar, const Turn *turn, Work *work) {
    Knowledge *knowledge = turn->knowledge;
    const Cost known = knowledge->cost_at_most;
    Existence best = {0};
    Cost least;
    const bool done = optimal_cheapest(astar->engine, turn->question->scope,
                                       known - (known != NO_COST_BOUND), &best, &least, work);
    if (best.exists)
        knowledge_add_plan(knowledge, &best.plan);
    if (best.exists && !knowledge->task->has_costs)
        least = (Cost)best.plan.count * knowledge->task->cost_scale;
    else if (done)
        least = knowledge->cost_at_most;
    knowledge_add_least_cost(knowledge, least < known ? least : known);
    existence_free(&best);
    return done && (knowledge_answers(knowledge, turn->question) ||
                    FAIL(work->error, ERROR_REFUSED, "a cheapest plan need not be a shortest one"));
}

static bool work(void *engine, const Turn *turn, Error *error) {
    AStarDriver *astar = engine;
    const Question *question = turn->question;
    Work work = {.budget = turn->slice, .error = error};
    Cost least;
    uint32_t steps;
    switch (question->kind) {
    case ASK_CIRCUIT:
        return optimal_circuit(astar->engine, question->scope, turn->race, question->circuit,
                               &work);
    case ASK_LONGEST:
        if (optimal_longest(astar->engine, question->scope, &steps, &work))
            *question->longest = steps;
        return !work.failed;
    case ASK_TOP:
        optimal_top(astar->engine, question->scope, NO_COST_BOUND, question->top_count,
                    question->top, &least, &work);
        knowledge_add_least_cost(turn->knowledge, least);
        return !work.failed;
    default:
        return find_cheapest(astar, turn, &work);
    }
}

/* The compiler would otherwise win on every task that a test can check. */
static Ticks head_start(const void *engine, const Question *question) {
    (void)engine;
    return question->kind == ASK_CIRCUIT && question->scope->limits.count && is_eager()
               ? EFFORT_GLANCE
               : 0;
}

static double outlook(void *engine, const Turn *turn, double spent) {
    (void)engine;
    (void)spent;
    return turn->question->kind == ASK_CIRCUIT && turn->question->scope->max_cost == NO_COST_BOUND
               ? OUTLOOK_UNDER_LIMITS
               : 1;
}

const Driver ASTAR_DRIVER = {.create = create,
                             .destroy = destroy,
                             .work = work,
                             .shed = shed,
                             .outlook = outlook,
                             .accepts = accepts,
                             .head_start = head_start,
                             .concede = concede};
