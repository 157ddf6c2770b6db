/* The questions about plans of any length that go by cost. */
#include "portfolio/state.h"
#include "task/state.h"

/* Where all steps cost the same. */
static bool cheapest_by_length(Portfolio *portfolio, Constraints constraints, Budget *budget,
                               Existence *best, Cost *at_least, Error *error) {
    const bool done = portfolio_shortest(portfolio, constraints, budget, error);
    const Knowledge *known = &unbounded_record(portfolio, constraints)->knowledge;
    *at_least = known->at_least * portfolio->board.task->cost_scale;
    if (done && known->at_least != NO_LENGTH)
        return portfolio_exists(portfolio, (PlanScope){known->at_least, constraints}, budget, best,
                                error);
    best->exists = known->witness.exists;
    plan_set(&best->plan, steps_of(&known->witness.plan));
    return done;
}

bool portfolio_cheapest(Portfolio *portfolio, Constraints constraints, Budget *budget,
                        Existence *best, Cost *at_least, Error *error) {
    const Task *task = portfolio->board.task;
    *best = (Existence){0};
    *at_least = 0;
    if (!task->has_costs)
        return cheapest_by_length(portfolio, constraints, budget, best, at_least, error);
    ScopeRecord *record = unbounded_record(portfolio, constraints);
    const bool done = task_costs_comparable(task, error) &&
                      portfolio_ask(portfolio, record, ASK_CHEAPEST, budget, error);
    best->exists = record->knowledge.cost_at_most != NO_COST_BOUND;
    plan_set(&best->plan, steps_of(&record->knowledge.cheapest));
    *at_least = record->knowledge.cost_at_least;
    return done;
}

bool portfolio_top(Portfolio *portfolio, Constraints constraints, uint64_t wanted, Budget *budget,
                   TopPlans *top, Error *error) {
    *top = (TopPlans){0};
    return task_costs_comparable(portfolio->board.task, error) &&
           portfolio_race(portfolio, unbounded_record(portfolio, constraints),
                          (Question){ASK_TOP, .top_count = wanted, .top = top}, NULL, budget,
                          error);
}

bool portfolio_longest(Portfolio *portfolio, const Query *bound, Budget *budget, uint32_t *steps,
                       Error *error) {
    atomic_uint longest = 0;
    const bool done =
        portfolio_race(portfolio, unbounded_record(portfolio, (Constraints){&bound, 1}),
                       (Question){ASK_LONGEST, .longest = &longest}, NULL, budget, error);
    *steps = longest;
    return done;
}
