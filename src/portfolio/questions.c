/* The questions that need no counting: each is put on the board, and its answer read from there. */
#include "portfolio/state.h"

/* To find which plan is first, once some plan is found. */
static const double FIRST_PLAN_SECONDS = 3, IMPATIENT_FIRST_PLAN_SECONDS = 0.5;
/* For the plans in a table of significance, and for a chosen engine to fill in the rest before the
 * circuit does: that is compiled for the plans anyway, and then has the whole table at once. */
static const double PLAN_COUNTS_SECONDS = 10, CHOSEN_FIRST_SECONDS = 3;
/* Unnoticed by a person, and enough to make any plan of a small task a shortest one. */
static const double SHORTENING_SECONDS = 0.05;

static const Candidates NO_ATOMS = {0};

LengthBounds portfolio_bounds(Portfolio *portfolio, Constraints constraints) {
    const ScopeRecord *record =
        board_plans(&portfolio->board, (PlanScope){NO_HORIZON, constraints});
    return (LengthBounds){record->knowledge.at_least, record->knowledge.at_most};
}

bool portfolio_ask_length(Portfolio *portfolio, Constraints constraints, QuestionKind kind,
                          Budget *budget, Error *error) {
    const Circuit *circuit = portfolio_ddnnf(portfolio)->circuit;
    const PlanScope compiled = {circuit ? circuit->horizon : 0, constraints};
    const PlanScope scope = {NO_HORIZON, constraints};
    /* A circuit that has any plan has the shortest. */
    if (!knowledge_answers(&board_plans(&portfolio->board, scope)->knowledge,
                           &(Question){.kind = kind}) &&
        portfolio_counts_at_hand(portfolio, compiled) &&
        !portfolio_ask(portfolio, board_plans(&portfolio->board, compiled), ASK_FIRST_PLAN,
                       NO_ATOMS, budget, error))
        return false;
    return portfolio_ask(portfolio, board_plans(&portfolio->board, scope), kind, NO_ATOMS, budget,
                         error);
}

bool portfolio_shortest(Portfolio *portfolio, Budget *budget, bool *solvable, uint32_t *length,
                        Error *error) {
    if (!portfolio_ask_length(portfolio, (Constraints){0}, ASK_SHORTEST, budget, error))
        return false;
    const uint32_t shortest = portfolio_bounds(portfolio, (Constraints){0}).at_least;
    *solvable = shortest != NO_LENGTH;
    *length = *solvable ? shortest : 0;
    return true;
}

/* Its core leaves out the task's own constraints. */
static Existence read_witness(const Portfolio *portfolio, const ScopeRecord *record) {
    Existence answer = existence_copy(&record->knowledge.witness);
    const uint32_t given = (uint32_t)portfolio->board.given.count;
    answer.core.count = 0;
    VECTOR_EACH (position, record->knowledge.witness.core)
        if (*position >= given)
            VECTOR_PUSH(answer.core, *position - given);
    return answer;
}

bool portfolio_exists(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                      Error *error) {
    ScopeRecord *record = board_plans(&portfolio->board, scope);
    const bool done = portfolio_ask(portfolio, record, ASK_EXISTS, NO_ATOMS, budget, error);
    *answer = done ? read_witness(portfolio, record) : (Existence){0};
    return done;
}

bool portfolio_witness(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                       bool *first, Error *error) {
    *answer = (Existence){0};
    ScopeRecord *record = board_plans(&portfolio->board, scope);
    if (!portfolio_ask(portfolio, record, ASK_EXISTS, NO_ATOMS, budget, error))
        return false;
    Budget moment;
    budget_init(&moment, budget,
                portfolio->manner.impatient ? IMPATIENT_FIRST_PLAN_SECONDS : FIRST_PLAN_SECONDS, 0);
    const bool is_sought = !portfolio->chosen || engine_answers(portfolio->chosen, ASK_FIRST_PLAN);
    *first =
        is_sought && portfolio_ask(portfolio, record, ASK_FIRST_PLAN, NO_ATOMS, &moment, error);
    if (error->kind == ERROR_CANCELLED)
        return false;
    error_clear(error);
    *answer = read_witness(portfolio, record);
    return true;
}

/* The engine that proves a length need not have a plan of it in hand. */
static bool fetch_plan(Portfolio *portfolio, Constraints constraints, Budget *budget,
                       Error *error) {
    const Knowledge *known =
        &board_plans(&portfolio->board, (PlanScope){NO_HORIZON, constraints})->knowledge;
    if (known->at_most == NO_LENGTH ||
        (known->witness.exists && known->witness.plan.count == known->at_most))
        return true;
    return portfolio_ask(portfolio,
                         board_plans(&portfolio->board, (PlanScope){known->at_most, constraints}),
                         ASK_EXISTS, NO_ATOMS, budget, error);
}

bool portfolio_plan(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                    bool *shortest, Error *error) {
    const PlanScope unbounded = {NO_HORIZON, scope.constraints};
    *answer = (Existence){0};
    *shortest = false;
    if (scope.horizon != NO_HORIZON
            ? !portfolio_exists(portfolio, scope, budget, answer, error)
            : !portfolio_ask_length(portfolio, scope.constraints, ASK_ANY_PLAN, budget, error) ||
                  (!board_plans(&portfolio->board, scope)->knowledge.witness.exists &&
                   !fetch_plan(portfolio, scope.constraints, budget, error)))
        return false;
    if (scope.horizon != NO_HORIZON && !answer->exists)
        return true;
    const Engine finder = portfolio->answerer;
    Budget moment;
    budget_init(&moment, budget, SHORTENING_SECONDS, 0);
    if (!portfolio_ask_length(portfolio, scope.constraints, ASK_BOUNDS, &moment, error) ||
        !fetch_plan(portfolio, scope.constraints, &moment, error))
        error_clear(error);
    portfolio->answerer = finder;
    const ScopeRecord *record = board_plans(&portfolio->board, unbounded);
    existence_free(answer);
    *answer = record->knowledge.witness.exists ? read_witness(portfolio, record)
                                               : no_plan_under(scope.constraints);
    *shortest = answer->exists && answer->plan.count == record->knowledge.at_least;
    return true;
}

const PartialVerdicts *portfolio_settled_verdicts(Portfolio *portfolio, PlanScope scope,
                                                  AtomKind kind, Budget *budget, Error *error) {
    ScopeRecord *record = board_atoms(&portfolio->board, scope, kind, budget, error);
    const PartialVerdicts *known = record ? record->knowledge.verdicts : NULL;
    return known && portfolio_ask(portfolio, record, kind.timed ? ASK_TIMED_VERDICTS : ASK_VERDICTS,
                                  all_candidates(known), budget, error)
               ? known
               : NULL;
}

bool portfolio_verdicts(Portfolio *portfolio, PlanScope scope, AtomKind kind, Budget *budget,
                        Verdicts *verdicts, Error *error) {
    const PartialVerdicts *known =
        portfolio_settled_verdicts(portfolio, scope, kind, budget, error);
    if (known)
        *verdicts = partial_verdicts_whole(known);
    return known != NULL;
}

static bool ask_significance(Portfolio *portfolio, PlanScope scope, AtomKind kind, Budget *budget,
                             Significance *table, Error *error) {
    ScopeRecord *record = board_atoms(&portfolio->board, scope, kind, budget, error);
    if (!record || !portfolio_ask(portfolio, record, ASK_SIGNIFICANCE, NO_ATOMS, budget, error))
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
        budget_init(&turn, budget, CHOSEN_FIRST_SECONDS, 0);
        if (ask_significance(portfolio, scope, kind, &turn, table, error))
            return true;
        if (error->kind != ERROR_TIME)
            return false;
        PlanSet *set = portfolio_await_view(portfolio, scope, PLAN_COUNTS_SECONDS, budget);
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
    PlanSet *set = portfolio_await_view(portfolio, scope, PLAN_COUNTS_SECONDS, budget);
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
