#include "explain/states/reachability.h"

#include "explain/states/goal_task.h"

typedef struct {
    GoalTask goal_task;
    Portfolio *portfolio;
} WaySearch;

static void way_search_free(void *work) {
    WaySearch *search = work;
    portfolio_free(search->portfolio);
    goal_task_free(&search->goal_task);
    free(search);
}

static WaySearch *way_search_new(Space *space, const Query *formula, Budget *budget, Error *error) {
    const Invariants *invariants =
        analysis_invariants(portfolio_analysis(space_portfolio(space)), budget, error);
    if (!invariants)
        return NULL;
    WaySearch *search = NEW(WaySearch);
    if (!goal_task_init(&search->goal_task, space_task(space), invariants, formula, budget,
                        error)) {
        way_search_free(search);
        return NULL;
    }
    search->portfolio = space_sibling(space, &search->goal_task.task);
    portfolio_rule_out_below(search->portfolio, (Constraints){0}, 1);
    /* The first of several shortest ways is not worth a long wait. */
    portfolio_set_options(search->portfolio, (PortfolioOptions){.impatient = true});
    return search;
}

/* Replaces the way by a shortest one, or when it is stopped by the best in hand. */
static bool shorten_way(Portfolio *portfolio, Budget *budget, Existence *best, Error *error) {
    Existence better = {0};
    Error ignored = {0};
    bool first;
    const bool done =
        portfolio_shortest(portfolio, (Constraints){0}, budget, error) &&
        portfolio_witness(
            portfolio,
            (PlanScope){.horizon = portfolio_bounds(portfolio, (Constraints){0}).at_least}, budget,
            &better, &first, error);
    if (done || portfolio_exists(portfolio, (PlanScope){.horizon = NO_HORIZON}, budget, &better,
                                 &ignored)) {
        existence_free(best);
        *best = better;
    }
    error_clear(&ignored);
    return done;
}

static bool find_way(Portfolio *portfolio, Ticks patience, Budget *budget, Way *way, Error *error) {
    bool done =
        portfolio_exists(portfolio, (PlanScope){.horizon = NO_HORIZON}, budget, &way->best, error);
    if (way->best.exists) {
        Budget part;
        budget_extra(&part, budget, patience);
        done = shorten_way(portfolio, patience ? &part : budget, &way->best, error);
    }
    if (!portfolio_values_fit(portfolio, error))
        return false;
    way->at_least = portfolio_bounds(portfolio, (Constraints){0}).at_least;
    return done;
}

bool reach_state(Space *space, const Query *formula, Ticks patience, Budget *budget, Way *way,
                 Engine *engine, Error *error) {
    const bool at_start = query_holds_now(formula, space_task(space)->initial_state, NO_ID);
    *way = (Way){{.exists = at_start}, !at_start};
    *engine = ENGINE_AUTO;
    if (at_start)
        return true;
    WaySearch *search = space_take_paused(space, formula->text);
    if (!search && !(search = way_search_new(space, formula, budget, error)))
        return false;
    bool done = true;
    if (search->goal_task.task.goal.rest == FORMULA_FALSE)
        way->at_least = NO_ID;
    else
        done = find_way(search->portfolio, patience, budget, way, error);
    *engine = portfolio_take_answerer(search->portfolio);
    if (done || error_outgrew(error))
        way_search_free(search);
    else
        space_pause(space, formula->text, search, way_search_free);
    return done;
}
