/* The questions that need no counting: each is put on the board, and its answer read from there. */
#include "portfolio/state.h"
#include "task/state.h"

/* To find which plan is first, once some plan is found. */
static const double FIRST_PLAN_SECONDS = 3, IMPATIENT_FIRST_PLAN_SECONDS = 0.5;
/* For the plans in a table of significance, and for a chosen engine to fill in the rest before the
 * circuit does: that is compiled for the plans anyway, and then has the whole table at once. */
static const double PLAN_COUNTS_SECONDS = 10, CHOSEN_FIRST_SECONDS = 3;

static const Candidates NO_ATOMS = {0};

bool portfolio_shortest(Portfolio *portfolio, Budget *budget, bool *solvable, uint32_t *length,
                        Error *error) {
    ScopeRecord *record = board_plans(&portfolio->board, (PlanScope){.horizon = NO_HORIZON});
    if (!portfolio_ask(portfolio, record, ASK_SHORTEST, NO_ATOMS, budget, error))
        return false;
    *solvable = record->knowledge.at_least != NO_LENGTH;
    *length = *solvable ? record->knowledge.at_least : 0;
    return true;
}

bool portfolio_exists(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                      Error *error) {
    ScopeRecord *record = board_plans(&portfolio->board, scope);
    const bool done = portfolio_ask(portfolio, record, ASK_EXISTS, NO_ATOMS, budget, error);
    *answer = done ? existence_copy(&record->knowledge.witness) : (Existence){0};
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
    *first = portfolio_ask(portfolio, record, ASK_FIRST_PLAN, NO_ATOMS, &moment, error);
    if (error->kind == ERROR_CANCELLED)
        return false;
    error_clear(error);
    *answer = existence_copy(&record->knowledge.witness);
    return true;
}

bool portfolio_verdicts(Portfolio *portfolio, PlanScope scope, AtomKind kind, Budget *budget,
                        Verdicts *verdicts, Error *error) {
    ScopeRecord *record = board_atoms(&portfolio->board, scope, kind, budget, error);
    if (!record || !portfolio_ask(portfolio, record, ASK_VERDICTS,
                                  all_candidates(record->knowledge.verdicts), budget, error))
        return false;
    *verdicts = partial_verdicts_whole(record->knowledge.verdicts);
    return true;
}

/* Whether the steps can be taken, and end in a goal state. */
static bool is_plan(const Task *task, const Plan *steps) {
    Word *state = state_copy(task, task->initial_state), *next = state_copy(task, state);
    bool valid = true;
    for (size_t i = 0; valid && i < steps->count; i++) {
        valid = condition_holds(task, &task->operators[steps->items[i]].precondition, state);
        if (valid)
            state_apply(task, steps->items[i], state, next);
        memcpy(state, next, state_words(task) * sizeof *state);
    }
    valid = valid && condition_holds(task, &task->goal, state);
    free(state);
    free(next);
    return valid;
}

bool portfolio_next(Portfolio *portfolio, PlanScope scope, const Plan *prefix, Budget *budget,
                    IdVector *operators, bool *can_stop, Error *error) {
    const Task *task = portfolio->board.task;
    *operators = (IdVector){0};
    ScopeRecord *record =
        board_atoms(&portfolio->board, scope, (AtomKind){.timed = true}, budget, error);
    if (!record)
        return false;
    const PartialVerdicts *known = record->knowledge.verdicts;
    const Candidates next = step_candidates(&known->range, (uint32_t)prefix->count + 1);
    if (!portfolio_ask(portfolio, record, ASK_NEXT, next, budget, error))
        return false;
    for (AtomIndex atom = next.first; atom < next.end; atom++)
        if (bitset_has(known->shown[true], atom))
            VECTOR_PUSH(*operators, atom_id(&known->range, atom));
    *can_stop = is_plan(task, prefix) && scope_admits(task, record->scope, prefix);
    return true;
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
