#include "search/engine.h"

#include "search/settle/settler.h"
#include "search/time/hastener.h"

enum { MOST_SCOPES = 4, FIRST_GRAPH_STATES = 256 };

/* The work on one scope. */
typedef struct {
    SearchProblem *problem;
    Planner *planner;
    Settler *settler;
    Hastener *hastener;
    /* For counting: */
    Turns turns;
    InnerGraph *graph;
    size_t graph_states;
} ScopeWork;

struct SearchEngine {
    SearchTools tools;
    VECTOR(ScopeWork) scopes; /* the latest last */
};

SearchEngine *search_engine_new(Analysis *analysis, uint64_t seed) {
    SearchEngine *engine = NEW(SearchEngine);
    engine->tools = tools_new(analysis, seed);
    return engine;
}

/* Frees all that is large, and keeps the best plan and the bound. */
static void release(ScopeWork *work) {
    settler_free(work->settler);
    inner_graph_free(work->graph);
    work->settler = NULL;
    work->graph = NULL;
    work->graph_states = FIRST_GRAPH_STATES;
    planner_release(work->planner);
    hastener_release(work->hastener);
}

static void scope_work_free(ScopeWork *work) {
    release(work);
    hastener_free(work->hastener);
    planner_free(work->planner);
    problem_free(work->problem);
}

void search_engine_free(SearchEngine *engine) {
    if (!engine)
        return;
    VECTOR_EACH (work, engine->scopes)
        scope_work_free(work);
    VECTOR_FREE(engine->scopes);
    tools_free(&engine->tools);
    free(engine);
}

void search_add_plan(SearchEngine *engine, const Plan *plan) {
    plan_pool_add(&engine->tools.pool, plan);
}

const Plan *search_best_plan(SearchEngine *engine, const NormalScope *scope) {
    return plan_pool_best(&engine->tools.pool, engine->tools.task, scope->plans);
}

static ScopeWork *turn_to(SearchEngine *engine, const NormalScope *scope) {
    ScopeWork work = {.graph_states = FIRST_GRAPH_STATES};
    for (size_t i = 0; i < engine->scopes.count && !work.problem; i++)
        if (strcmp(engine->scopes.items[i].problem->scope->key, scope->key) == 0) {
            work = engine->scopes.items[i];
            VECTOR_REMOVE(engine->scopes, i);
        }
    if (engine->scopes.count == MOST_SCOPES) {
        /* A run of questions for single plans leaves the last listing its work. */
        size_t listings = 0;
        VECTOR_EACH (kept, engine->scopes)
            listings += kept->settler != NULL;
        const size_t oldest = listings == 1 && engine->scopes.items[0].settler;
        scope_work_free(&engine->scopes.items[oldest]);
        VECTOR_REMOVE(engine->scopes, oldest);
    }
    if (!work.problem) {
        tools_prepare(&engine->tools);
        work.problem = problem_new(&engine->tools, scope);
        work.planner = planner_new(work.problem);
    }
    VECTOR_PUSH(engine->scopes, work);
    return &VECTOR_LAST(engine->scopes);
}

/* Ends a call: its best plan joins the pool, and if memory ran out, the searches give theirs back.
 */
static bool finish(SearchEngine *engine, Planner *planner, bool ok, const Error *error) {
    planner_publish(planner);
    if (!ok && error->kind == ERROR_MEMORY)
        VECTOR_EACH (work, engine->scopes)
            release(work);
    return ok;
}

bool search_exists(SearchEngine *engine, const NormalScope *scope, Budget *budget,
                   Existence *answer, Error *error) {
    Planner *planner = turn_to(engine, scope)->planner;
    if (!finish(engine, planner, planner_run(planner, NO_HORIZON, INT64_MAX, budget, error), error))
        return false;
    planner_release(planner);
    const Incumbent *incumbent = planner_incumbent(planner);
    answer->exists = incumbent_has_plan(incumbent);
    if (answer->exists)
        plan_set(&answer->plan, steps_of(&incumbent->best.plan));
    return true;
}

bool search_shorten(SearchEngine *engine, const NormalScope *scope, uint32_t *at_least,
                    Budget *budget, Error *error) {
    Planner *planner = turn_to(engine, scope)->planner;
    Incumbent *incumbent = planner_incumbent(planner);
    incumbent_raise(incumbent, *at_least);
    const bool ok = planner_run(planner, 0, INT64_MAX, budget, error);
    *at_least = incumbent_is_refuted(incumbent) ? UINT32_MAX : incumbent->least_length;
    if (ok)
        planner_release(planner);
    return finish(engine, planner, ok, error);
}

bool search_fastest(SearchEngine *engine, const NormalScope *scope, PlanRanking *ranking,
                    Budget *budget, Error *error) {
    ScopeWork *work = turn_to(engine, scope);
    if (!work->hastener)
        work->hastener = hastener_new(work->planner);
    const bool ok = hastener_run(work->hastener, ranking, budget, error);
    if (ok)
        release(work);
    return finish(engine, work->planner, ok, error);
}

bool search_settle(SearchEngine *engine, const NormalScope *scope, PartialVerdicts *known,
                   Candidates wanted, Budget *budget, Error *error) {
    ScopeWork *work = turn_to(engine, scope);
    if (!work->settler || !settler_suits(work->settler, known, wanted)) {
        settler_free(work->settler);
        work->settler = settler_new(work->planner, known, wanted);
    }
    const bool ok = settler_run(work->settler, known, budget, error);
    if (ok)
        release(work);
    return finish(engine, work->planner, ok, error);
}

/* One turn on the graph. Once it is grown, it is counted, and gives way to a larger one. */
static bool count_graph(ScopeWork *work, mpz_t at_least, bool *is_whole, Budget *budget,
                        Error *error) {
    if (!work->graph)
        work->graph =
            incumbent_graph(planner_incumbent(work->planner), work->graph_states, budget, error);
    if (!work->graph || !inner_graph_grow(work->graph, TURN_TICKS, budget, error))
        return false;
    if (!inner_graph_is_grown(work->graph))
        return true;
    PlanSet *plans = inner_graph_plans(work->graph, budget, error);
    mpz_t count;
    mpz_init(count);
    const bool ok = plans && planset_count(plans, budget, count, error);
    if (ok && mpz_cmp(count, at_least) > 0)
        mpz_set(at_least, count);
    mpz_clear(count);
    *is_whole = ok && inner_graph_whole_below(work->graph) > work->problem->scope->max_length;
    if (ok) {
        inner_graph_free(work->graph);
        work->graph = NULL;
        work->graph_states *= *is_whole ? 1 : 4;
    }
    return ok;
}

bool search_count(SearchEngine *engine, const NormalScope *scope, mpz_t at_least, Budget *budget,
                  Error *error) {
    ScopeWork *work = turn_to(engine, scope);
    Planner *planner = work->planner;
    const Incumbent *incumbent = planner_incumbent(planner);
    bool ok = planner_run(planner, 0, 0, budget, error), is_whole = false;
    while (ok && !is_whole && !incumbent_is_refuted(incumbent)) {
        /* Shorter plans leave more room for variations, and so make for far higher counts. */
        const uint32_t shares[] = {incumbent_has_plan(incumbent) ? 3 : 0,
                                   !planner_is_done(planner, 0)};
        const size_t turn = turns_next(&work->turns, shares, COUNT_OF(shares));
        const Ticks before = ticks_now();
        ok = turn ? planner_run(planner, 0, TURN_TICKS, budget, error)
                  : count_graph(work, at_least, &is_whole, budget, error);
        turns_charge(&work->turns, turn, shares[turn], ticks_now() - before);
    }
    if (incumbent_has_plan(incumbent) && !mpz_sgn(at_least))
        mpz_set_ui(at_least, 1);
    return finish(engine, planner, ok, error);
}
