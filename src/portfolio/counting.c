/* The questions that need the circuit, and how long other answers wait for its counts. */
#include "portfolio/state.h"

/* Of the work on an anytime count. The rest is for a lower bound. */
static const double EXACT_SHARE = 0.8;

const Circuit *portfolio_circuit(const Portfolio *portfolio, PlanScope given) {
    NormalScope *scope = board_normalise(&portfolio->board, given);
    const Circuit *circuit = ddnnf_circuit(portfolio_ddnnf(portfolio), scope);
    normal_scope_free(scope);
    return circuit;
}

CircuitStatus portfolio_circuit_status(Portfolio *portfolio, PlanScope given) {
    NormalScope *scope = board_normalise(&portfolio->board, given);
    CircuitStatus status = CIRCUIT_OUT_OF_REACH;
    if (ddnnf_circuit(portfolio_ddnnf(portfolio), scope))
        status = CIRCUIT_READY;
    else if (portfolio_has_engine_for(portfolio, &(Question){.kind = ASK_CIRCUIT, scope}))
        status = CIRCUIT_PENDING;
    normal_scope_free(scope);
    return status;
}

bool portfolio_compiles_ahead(const Portfolio *portfolio) {
    return portfolio->chosen == ENGINE_AUTO || engine_answers(portfolio->chosen, ASK_CIRCUIT);
}

/* `improved` is as for portfolio_race. */
static bool compile(Portfolio *portfolio, PlanScope scope, bool count_suffices,
                    ScopeRecord *improved, Budget *budget, Error *error) {
    if (portfolio_circuit(portfolio, scope) ||
        portfolio_race(portfolio, board_plans(&portfolio->board, scope),
                       (Question){ASK_CIRCUIT, .count_suffices = count_suffices}, improved, budget,
                       error))
        return true;
    if (error_outgrew(error) && portfolio_circuit_status(portfolio, scope) == CIRCUIT_OUT_OF_REACH)
        error_set(error, error->kind,
                  "%s\nThe circuit for horizon %u is out of reach, and counts with it. A shorter "
                  "horizon may fit.",
                  error->message, scope.horizon);
    return false;
}

bool portfolio_work_ahead(Portfolio *portfolio, PlanScope scope, bool compiling, Budget *budget,
                          Error *error) {
    ScopeRecord *best = unbounded_record(portfolio, scope.constraints);
    const bool may_improve =
        best->knowledge.witness.exists && best->knowledge.at_least < best->knowledge.at_most;
    if (compiling)
        return compile(portfolio, scope, false, may_improve ? best : NULL, budget, error);
    return !may_improve ||
           portfolio_ask_length(portfolio, scope.constraints,
                                (Question){ASK_SHORTEST, .anytime = true}, budget, error);
}

bool portfolio_view(Portfolio *portfolio, PlanScope scope, Budget *budget, PlanSet **set,
                    Error *error) {
    DdnnfDriver *ddnnf = portfolio_ddnnf(portfolio);
    if (!compile(portfolio, scope, false, NULL, budget, error) ||
        !subsets_get(&ddnnf->subsets, ddnnf->circuit,
                     portfolio_full_scope(portfolio, scope).constraints, budget, set, error))
        return false;
    portfolio->answerer = ENGINE_DDNNF;
    return true;
}

bool portfolio_count(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t count,
                     Error *error) {
    const bool wants_bound = portfolio->options.anytime;
    Budget part;
    budget_part(&part, budget, EXACT_SHARE);
    Budget *exact = wants_bound ? &part : budget;
    const bool answered = compile(portfolio, scope, true, NULL, exact, error);
    const bool has_circuit = answered && portfolio_circuit(portfolio, scope);
    PlanSet *set;
    if (has_circuit && portfolio_view(portfolio, scope, exact, &set, error) &&
        planset_count(set, exact, count, error))
        return true;
    ScopeRecord *record = board_plans(&portfolio->board, scope);
    const bool done = (answered && !has_circuit) ||
                      (wants_bound && error_stopped_short(error) &&
                       portfolio_ask(portfolio, record, ASK_LEAST_COUNT, budget, error));
    mpz_set(count, record->knowledge.least_count);
    if (record->knowledge.witness.exists && !mpz_sgn(count))
        mpz_set_ui(count, 1);
    return done;
}

/* ---- Counts as an extra ---- */

bool portfolio_counts_at_hand(Portfolio *portfolio, PlanScope scope) {
    return portfolio_compiles_ahead(portfolio) && portfolio_circuit(portfolio, scope) &&
           !ddnnf_is_hard(portfolio_ddnnf(portfolio), board_plans(&portfolio->board, scope)->scope);
}

PlanSet *portfolio_await_view(Portfolio *portfolio, PlanScope scope, Ticks effort, Budget *budget) {
    if (portfolio->awaited_horizon != scope.horizon)
        portfolio->awaited = 0;
    portfolio->awaited_horizon = scope.horizon;
    const bool ready = portfolio_circuit(portfolio, scope);
    if (!ready && (portfolio->awaited >= effort || portfolio->options.impatient))
        return NULL;
    Budget extra;
    budget_extra(&extra, budget, ready ? effort : effort - portfolio->awaited);
    Error error = {0};
    PlanSet *set;
    const bool made = portfolio_view(portfolio, scope, &extra, &set, &error);
    if (!portfolio_circuit(portfolio, scope))
        portfolio->awaited += budget_spent(&extra);
    error_clear(&error);
    return made ? set : NULL;
}

PlanSet *portfolio_view_soon(Portfolio *portfolio, PlanScope scope, Ticks effort, Budget *budget) {
    return portfolio_compiles_ahead(portfolio)
               ? portfolio_await_view(portfolio, scope, effort, budget)
               : NULL;
}
