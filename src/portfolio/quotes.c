/* The prices of a few queries, each with its record on the board. */
#include "portfolio/prices.h"
#include "portfolio/state.h"

static const Ticks ENDLESS = INT64_MAX / 4;

void quote_free(Quote *quote) {
    VECTOR_FREE(quote->best[MEASURE_LENGTH]);
    VECTOR_FREE(quote->best[MEASURE_COST]);
}

bool turn_is_over(bool done, Budget *budget, Error *error) {
    if (!done && error->kind != ERROR_TIME)
        return false;
    error_clear(error);
    return budget_poll(budget, error);
}

static Ticks work_on(const ScopeRecord *record, QuestionKind kind) {
    double ticks = 0;
    for (Engine id = 0; id < ENGINE_COUNT; id++)
        ticks += record->efforts[kind][id][false].ticks;
    return (Ticks)ticks;
}

/* Any plan comes first, as it gives upper bounds soonest. */
bool portfolio_race_for_price(Portfolio *portfolio, ScopeRecord *record, Measure measure,
                              Ticks total, Budget *budget, Error *error) {
    const QuestionKind kind = record->knowledge.at_most == NO_LENGTH ? ASK_ANY_PLAN
                              : measure == MEASURE_COST              ? ASK_CHEAPEST
                                                                     : ASK_SHORTEST;
    if (work_on(record, kind) >= total)
        return true;
    Budget turn;
    budget_slice(&turn, budget, total - work_on(record, kind));
    const Question question = {
        kind, .anytime = kind == ASK_SHORTEST && record->scope->plans.constraints.count,
        .invites_all = true};
    return turn_is_over(portfolio_race(portfolio, record, question, NULL, &turn, error), budget,
                        error);
}

/* The record of the constraints with a query, which may be NULL. The best plans of the constraints
 * alone often satisfy it. */
static ScopeRecord *record_with(Portfolio *portfolio, Constraints constraints, const Query *query) {
    const Knowledge *whole = &unbounded_record(portfolio, constraints)->knowledge;
    PlanScope scope = scope_with((PlanScope){NO_HORIZON, constraints}, query);
    ScopeRecord *record = unbounded_record(portfolio, scope.constraints);
    scope_release(&scope);
    if (query && whole != &record->knowledge && whole->witness.exists &&
        query_holds(whole->task, query, &whole->witness.plan))
        knowledge_add_plan(&record->knowledge, &whole->witness.plan);
    if (query && whole->cost_at_most < record->knowledge.cost_at_most &&
        query_holds(whole->task, query, &whole->cheapest))
        knowledge_add_plan(&record->knowledge, &whole->cheapest);
    return record;
}

/* Clears *proved unless it is. */
static bool take_turn(Portfolio *portfolio, Constraints constraints, const Query *query,
                      Measure measure, Ticks total, bool *proved, Budget *budget, Error *error) {
    const Price price = knowledge_price(&record_with(portfolio, constraints, query)->knowledge);
    if (!price_is_open(&price, measure))
        return true;
    *proved = false;
    PlanScope scope = scope_with((PlanScope){NO_HORIZON, constraints}, query);
    Budget turn;
    budget_slice(&turn, budget, total);
    const bool read = portfolio_read_shortest(portfolio, scope.constraints, &turn, error);
    scope_release(&scope);
    return turn_is_over(read, budget, error) &&
           portfolio_race_for_price(portfolio, record_with(portfolio, constraints, query), measure,
                                    total, budget, error);
}

/* Engines lose some work whenever they turn to another scope. So the questions take turns only
 * where a part of the answer is of use, or one of them may never end. */
static bool prove_quotes(Portfolio *portfolio, Constraints constraints, Constraints queries,
                         Budget *budget, Error *error) {
    const Task *task = portfolio->board.task;
    const bool in_turns = portfolio->options.anytime || task->fluent_count;
    bool going = true, proved = false;
    for (Ticks total = EFFORT_GLANCE / 2; going && !proved;
         total = least_cost(2 * total, ENDLESS)) {
        proved = true;
        for (size_t i = 0; i <= queries.count && (proved || in_turns); i++)
            MEASURES_EACH(measure, task)
        going = going && take_turn(portfolio, constraints, i ? queries.items[i - 1] : NULL, measure,
                                   in_turns ? total : ENDLESS, &proved, budget, error);
    }
    return going;
}

bool portfolio_quote(Portfolio *portfolio, Constraints constraints, Constraints queries,
                     Budget *budget, Quote *quotes, Price *whole, Error *error) {
    bool done = prove_quotes(portfolio, constraints, queries, budget, error);
    for (size_t i = 0; i < queries.count; i++) {
        PlanScope scope = scope_with((PlanScope){NO_HORIZON, constraints}, queries.items[i]);
        done = done && portfolio_fetch_plan(portfolio, scope.constraints, budget, error);
        scope_release(&scope);
        const Knowledge *known = &record_with(portfolio, constraints, queries.items[i])->knowledge;
        quotes[i] = (Quote){.price = knowledge_price(known)};
        quotes[i].price.by[MEASURE_LENGTH].at_most =
            known->witness.exists ? (Cost)known->witness.plan.count : NO_PRICE;
        plan_set(&quotes[i].best[MEASURE_LENGTH], steps_of(&known->witness.plan));
        plan_set(&quotes[i].best[MEASURE_COST], steps_of(&known->cheapest));
    }
    *whole = knowledge_price(&unbounded_record(portfolio, constraints)->knowledge);
    return done;
}
