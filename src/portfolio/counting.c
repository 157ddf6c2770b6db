/* The questions that need the circuit, and how long other answers wait for its counts. */
#include "portfolio/state.h"

#include <math.h>

static const double EXTRA_SECONDS = 1;
/* A circuit that has lost a race will not be done in another moment. */
static const double UNCOMPILED_SHARE = 0.2;

const Circuit *portfolio_circuit(const Portfolio *portfolio, PlanScope scope) {
    return ddnnf_circuit(portfolio_ddnnf(portfolio), scope);
}

CircuitStatus portfolio_circuit_status(const Portfolio *portfolio, PlanScope scope) {
    if (portfolio_circuit(portfolio, scope))
        return CIRCUIT_READY;
    return ddnnf_out_of_reach(portfolio_ddnnf(portfolio), scope) ? CIRCUIT_OUT_OF_REACH
                                                                 : CIRCUIT_PENDING;
}

bool portfolio_compiles_ahead(const Portfolio *portfolio) {
    return portfolio->chosen == ENGINE_AUTO || engine_answers(portfolio->chosen, ASK_CIRCUIT);
}

/* Of a route, only the cost bound bears on the circuit. */
static ScopeRecord *circuit_record(Portfolio *portfolio, PlanScope scope) {
    const Query *bound = constraints_cost_bound(scope.constraints);
    return board_plans(&portfolio->board, (PlanScope){scope.horizon, {&bound, bound != NULL}});
}

/* `improved` is as for portfolio_ask_beside. */
static bool compile(Portfolio *portfolio, PlanScope scope, ScopeRecord *improved, Budget *budget,
                    Error *error) {
    if (portfolio_circuit(portfolio, scope))
        return true;
    ScopeRecord *record = circuit_record(portfolio, scope);
    if (portfolio_ask_beside(portfolio, record, (Question){.kind = ASK_CIRCUIT, record->scope},
                             improved, budget, error))
        return true;
    if (error_outgrew(error) && ddnnf_out_of_reach(portfolio_ddnnf(portfolio), scope))
        error_set(error, error->kind,
                  "%s\nThe circuit for horizon %u is out of reach, and counts with it. A shorter "
                  "horizon may fit.",
                  error->message, scope.horizon);
    return false;
}

bool portfolio_work_ahead(Portfolio *portfolio, PlanScope scope, bool compiling, Budget *budget,
                          Error *error) {
    ScopeRecord *best = board_plans(&portfolio->board, (PlanScope){NO_HORIZON, scope.constraints});
    const bool may_improve =
        best->knowledge.witness.exists && best->knowledge.at_least < best->knowledge.at_most;
    if (compiling)
        return compile(portfolio, scope, may_improve ? best : NULL, budget, error);
    return !may_improve ||
           portfolio_ask_length(portfolio, scope.constraints, ASK_BOUNDS, budget, error);
}

bool portfolio_view(Portfolio *portfolio, PlanScope scope, Budget *budget, PlanSet **set,
                    Error *error) {
    DdnnfDriver *ddnnf = portfolio_ddnnf(portfolio);
    if (!compile(portfolio, scope, NULL, budget, error) ||
        !subsets_get(&ddnnf->subsets, ddnnf->circuit,
                     portfolio_full_scope(portfolio, scope).constraints, budget, set, error))
        return false;
    planset_set_threads(*set, portfolio->threads);
    portfolio->answerer = ENGINE_DDNNF;
    return true;
}

bool portfolio_lengths(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t *by_length,
                       Error *error) {
    PlanSet *set;
    return portfolio_view(portfolio, scope, budget, &set, error) &&
           planset_lengths(set, budget, by_length, error);
}

bool portfolio_count(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t count,
                     Error *error) {
    PlanSet *set;
    return portfolio_view(portfolio, scope, budget, &set, error) &&
           planset_count(set, budget, count, error);
}

/* ---- Counts as an extra ---- */

bool portfolio_counts_at_hand(Portfolio *portfolio, PlanScope scope) {
    return portfolio_compiles_ahead(portfolio) && portfolio_circuit(portfolio, scope) &&
           !ddnnf_is_hard(portfolio_ddnnf(portfolio), portfolio_full_scope(portfolio, scope));
}

PlanSet *portfolio_await_view(Portfolio *portfolio, PlanScope scope, double seconds,
                              Budget *budget) {
    if (portfolio->awaited_horizon != scope.horizon)
        portfolio->seconds_awaited = 0;
    portfolio->awaited_horizon = scope.horizon;
    const bool ready = portfolio_circuit(portfolio, scope);
    /* At most half the time that is left, so that the answer at hand can still be given. */
    const double left = fmin(budget_seconds_left(budget) / 2,
                             ready ? seconds : seconds - portfolio->seconds_awaited);
    if (left <= 0 || (!ready && portfolio->manner.impatient))
        return NULL;
    Budget grace;
    budget_init(&grace, budget, left, 0);
    Error error = {0};
    PlanSet *set;
    const double start = budget_now();
    const bool made = portfolio_view(portfolio, scope, &grace, &set, &error);
    if (!portfolio_circuit(portfolio, scope))
        portfolio->seconds_awaited += budget_now() - start;
    error_clear(&error);
    return made ? set : NULL;
}

PlanSet *portfolio_view_soon(Portfolio *portfolio, PlanScope scope, Budget *budget) {
    return portfolio_compiles_ahead(portfolio)
               ? portfolio_await_view(portfolio, scope, EXTRA_SECONDS, budget)
               : NULL;
}

bool portfolio_count_soon(Portfolio *portfolio, PlanScope scope, double seconds, Budget *budget,
                          mpz_t count) {
    const bool ready = portfolio_circuit(portfolio, scope);
    Budget moment;
    budget_init(&moment, budget, ready ? seconds : seconds * UNCOMPILED_SHARE, 0);
    Error error = {0};
    const bool counted = (ready || portfolio_compiles_ahead(portfolio)) &&

                         portfolio_count(portfolio, scope, &moment, count, &error);
    error_clear(&error);
    return counted;
}
