/* The questions that go by makespan. */
#include "portfolio/state.h"
#include "task/time/event.h"

static const Ticks HASTENING_EFFORT = MEGATICKS(200);

bool portfolio_fastest(Portfolio *portfolio, PlanScope scope, Budget *budget, PlanRanking *ranking,
                       Error *error) {
    ScopeRecord *record = board_plans(&portfolio->board, scope);
    ranking->has_all = record->knowledge.at_least == NO_LENGTH;
    const bool done = ranking->has_all ||
                      portfolio_race(portfolio, record, (Question){ASK_FASTEST, .fastest = ranking},
                                     NULL, budget, error);
    if (portfolio->spoilt.kind) {
        ranking_free(ranking);
        *ranking = (PlanRanking){.wanted = ranking->wanted};
    }
    if (ranking->plans.count)
        knowledge_add_plan(&record->knowledge, &ranking->plans.items->plan);
    return done;
}

void portfolio_hasten(Portfolio *portfolio, PlanScope scope, Budget *budget, Plan *plan) {
    if (!task_has_events(portfolio->board.task))
        return;
    const Engine finder = portfolio->answerer;
    knowledge_add_plan(&board_plans(&portfolio->board, scope)->knowledge, plan);
    Budget moment;
    budget_extra(&moment, budget, portfolio->options.impatient ? EFFORT_GLANCE : HASTENING_EFFORT);
    PlanRanking ranking = {.wanted = 1};
    Error ignored = {0};
    if (!portfolio_fastest(portfolio, scope, &moment, &ranking, &ignored) &&
        !portfolio_values_fit(portfolio, &ignored))
        portfolio_recover(portfolio);
    else if (ranking.plans.count)
        plan_set(plan, steps_of(&ranking.plans.items->plan));
    error_clear(&ignored);
    ranking_free(&ranking);
    portfolio->answerer = finder;
}
