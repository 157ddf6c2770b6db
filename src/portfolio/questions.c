/* The questions that need no counting: each is put on the board, and its answer read from there. */
#include "portfolio/state.h"

/* For the plans in a table of significance. */
static const Ticks PLAN_COUNTS_EFFORT = MEGATICKS(10000);

LengthBounds portfolio_bounds(Portfolio *portfolio, Constraints constraints) {
    const Knowledge *known = &unbounded_record(portfolio, constraints)->knowledge;
    return (LengthBounds){known->at_least, known->at_most};
}

void portfolio_rule_out_below(Portfolio *portfolio, Constraints constraints, uint32_t length) {
    knowledge_add_bounds(&unbounded_record(portfolio, constraints)->knowledge, length, NO_LENGTH);
}

/* A circuit that has any plan has the shortest. */
bool portfolio_read_shortest(Portfolio *portfolio, Constraints constraints, Budget *budget,
                             Error *error) {
    const Circuit *circuit = portfolio_ddnnf(portfolio)->circuit;
    const PlanScope compiled = {circuit ? circuit->horizon : 0, constraints};
    return !portfolio_counts_at_hand(portfolio, compiled) ||
           portfolio_ask(portfolio, board_plans(&portfolio->board, compiled), ASK_FIRST_PLAN,
                         budget, error);
}

bool portfolio_ask_length(Portfolio *portfolio, Constraints constraints, Question question,
                          Budget *budget, Error *error) {
    if (!knowledge_answers(&unbounded_record(portfolio, constraints)->knowledge, &question) &&
        !portfolio_read_shortest(portfolio, constraints, budget, error))
        return false;
    return portfolio_race(portfolio, unbounded_record(portfolio, constraints), question, NULL,
                          budget, error);
}

/* Constraints take away most of the compiler's lead over search. */
bool portfolio_shortest(Portfolio *portfolio, Constraints constraints, Budget *budget,
                        Error *error) {
    return portfolio_ask_length(portfolio, constraints,
                                (Question){ASK_SHORTEST, .anytime = constraints.count > 0}, budget,
                                error);
}

bool portfolio_any_length(Portfolio *portfolio, Constraints constraints, Budget *budget,
                          Error *error) {
    return portfolio_ask_length(portfolio, constraints, (Question){.kind = ASK_ANY_PLAN}, budget,
                                error);
}

static Existence read_witness(const ScopeRecord *record) {
    Existence answer = {.exists = record->knowledge.witness.exists};
    plan_set(&answer.plan, steps_of(&record->knowledge.witness.plan));
    return answer;
}

bool portfolio_fetch_plan(Portfolio *portfolio, Constraints constraints, Budget *budget,
                          Error *error) {
    const Knowledge *known = &unbounded_record(portfolio, constraints)->knowledge;
    if (known->at_most == NO_LENGTH ||
        (known->witness.exists && known->witness.plan.count == known->at_most))
        return true;
    return portfolio_ask(portfolio,
                         board_plans(&portfolio->board, (PlanScope){known->at_most, constraints}),
                         ASK_EXISTS, budget, error);
}

bool portfolio_exists(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                      Error *error) {
    const bool done = scope.horizon != NO_HORIZON
                          ? portfolio_ask(portfolio, board_plans(&portfolio->board, scope),
                                          ASK_EXISTS, budget, error)
                          : portfolio_any_length(portfolio, scope.constraints, budget, error) &&
                                (board_plans(&portfolio->board, scope)->knowledge.witness.exists ||
                                 portfolio_fetch_plan(portfolio, scope.constraints, budget, error));
    *answer = done ? read_witness(board_plans(&portfolio->board, scope)) : (Existence){0};
    return done;
}

bool portfolio_witness(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                       bool *first, Error *error) {
    *answer = (Existence){0};
    ScopeRecord *record = board_plans(&portfolio->board, scope);
    if (!portfolio_ask(portfolio, record, ASK_EXISTS, budget, error))
        return false;
    Budget moment;
    budget_extra(&moment, budget, portfolio->options.impatient ? EFFORT_MOMENT : EFFORT_WAIT);
    const bool is_sought = !portfolio->chosen ||
                           engine_answers(portfolio->chosen, ASK_FIRST_PLAN) ||
                           record->scope->loopless;
    *first = is_sought && portfolio_ask(portfolio, record, ASK_FIRST_PLAN, &moment, error);
    if (error->kind == ERROR_CANCELLED)
        return false;
    error_clear(error);
    *answer = read_witness(record);
    return true;
}

bool portfolio_plan(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                    bool *shortest, Error *error) {
    *shortest = false;
    if (!portfolio_exists(portfolio, scope, budget, answer, error))
        return false;
    if (!answer->exists)
        return true;
    const Engine finder = portfolio->answerer;
    Budget moment;
    budget_extra(&moment, budget, EFFORT_GLANCE); /* enough for a shortest plan of a small task */
    if (!portfolio_ask_length(portfolio, scope.constraints,
                              (Question){ASK_SHORTEST, .anytime = true}, &moment, error) ||
        !portfolio_fetch_plan(portfolio, scope.constraints, &moment, error))
        error_clear(error);
    portfolio->answerer = finder;
    if (!portfolio_values_fit(portfolio, error)) {
        /* That was beyond the horizon, and is no reason to give up the plan. */
        portfolio_recover(portfolio);
        error_clear(error);
        return true;
    }
    const ScopeRecord *record = unbounded_record(portfolio, scope.constraints);
    existence_free(answer);
    *answer = read_witness(record);
    *shortest = answer->exists && answer->plan.count == record->knowledge.at_least;
    return true;
}

bool portfolio_settle(Portfolio *portfolio, PlanScope scope, AtomKind kind, Budget *budget,
                      const PartialVerdicts **known, Error *error) {
    ScopeRecord *record = board_atoms(&portfolio->board, scope, kind, budget, error);
    *known = record ? record->knowledge.verdicts : NULL;
    return record && portfolio_race(portfolio, record,
                                    (Question){kind.timed ? ASK_TIMED_VERDICTS : ASK_VERDICTS,
                                               .wanted = all_candidates(*known)},
                                    NULL, budget, error);
}

bool portfolio_verdicts(Portfolio *portfolio, PlanScope scope, AtomKind kind, Budget *budget,
                        Verdicts *verdicts, Error *error) {
    const PartialVerdicts *known;
    if (!portfolio_settle(portfolio, scope, kind, budget, &known, error))
        return false;
    *verdicts = partial_verdicts_whole(known);
    return true;
}

static bool ask_significance(Portfolio *portfolio, PlanScope scope, AtomKind kind, Budget *budget,
                             Significance *table, Error *error) {
    ScopeRecord *record = board_atoms(&portfolio->board, scope, kind, budget, error);
    if (!record || !portfolio_ask(portfolio, record, ASK_SIGNIFICANCE, budget, error))
        return false;
    *table = *record->knowledge.significance;
    free(record->knowledge.significance);
    record->knowledge.significance = NULL;
    return true;
}

static bool find_facet_columns(Portfolio *portfolio, PlanScope scope, AtomKind kind, bool counts,
                               Budget *budget, Significance *table, Error *error) {
    if (counts && !portfolio_compiles_ahead(portfolio)) {
        Budget turn;
        /* The circuit is compiled for the plans anyway, and then has the whole table at once. */
        budget_slice(&turn, budget, EFFORT_WAIT);
        if (ask_significance(portfolio, scope, kind, &turn, table, error))
            return true;
        if (error->kind != ERROR_TIME)
            return false;
        PlanSet *set = portfolio_await_view(portfolio, scope, PLAN_COUNTS_EFFORT, budget);
        if (set)
            return planset_significance(set, kind, budget, table, error);
    }
    return ask_significance(portfolio, scope, kind, budget, table, error);
}

bool portfolio_significance(Portfolio *portfolio, PlanScope scope, AtomKind kind, bool counts,
                            Budget *budget, Significance *table, Error *error) {
    if (!find_facet_columns(portfolio, scope, kind, counts, budget, table, error))
        return false;
    table->has_plans &= counts;
    if (table->has_plans || !counts)
        return true;
    const Engine answerer = portfolio->answerer;
    PlanSet *set = portfolio_await_view(portfolio, scope, PLAN_COUNTS_EFFORT, budget);
    portfolio->answerer = answerer;
    Shares shares;
    if (!set || !planset_shares(set, kind, budget, &shares, error))
        return !set || error_outgrew(error);
    VECTOR_EACH (row, table->rows)
        shares_plans(&shares, row->atom, row->plans);
    table->has_plans = true;
    shares_free(&shares);
    return true;
}
