/* Each question that both engines can answer, as it is put to either. */
#include "portfolio/portfolio_state.h"

/* ---- Existence ---- */

static bool exists_by_sat(SatEngine *sat, PlanScope scope, void *answer, Budget *budget,
                          Error *error) {
    SatAnswer found = {0};
    if (!sat_exists(sat, scope.horizon, scope.constraints, budget, &found, error))
        return false;
    *(Existence *)answer = (Existence){found.exists, found.plan, found.core};
    return true;
}

static bool exists_by_circuit(PlanSet *set, PlanScope scope, void *argument, Budget *budget,
                              Error *error) {
    if (!budget_poll(budget, error))
        return false;
    Existence *answer = argument;
    existence_free(answer);
    if (!planset_is_empty(set)) {
        answer->plan = planset_shortest(set);
        answer->exists = answer->plan.count <= scope.horizon;
    }
    if (!answer->exists) {
        VECTOR_FREE(answer->plan);
        for (uint32_t i = 0; i < scope.constraints.count; i++)
            VECTOR_PUSH(answer->core, i);
    }
    return true;
}

bool portfolio_exists(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                      Error *error) {
    *answer = (Existence){0};
    const Question question = {scope, exists_by_sat, exists_by_circuit, answer, true};
    return portfolio_ask(portfolio, &question, budget, error);
}

/* ---- The first plan ---- */

/* SAT's way to it: shorten a witness while that is possible, then fix each step to the first
 * operator that can stand there. */
typedef struct {
    Existence answer;
    const Task *task;
    enum { SEEKING, SHORTENING, FIXING } stage;
    uint32_t length;
    VECTOR(Query *) steps;
} FirstPlan;

static bool shorten(SatEngine *sat, PlanScope scope, FirstPlan *first, Budget *budget,
                    Error *error) {
    while (first->length) {
        Existence shorter;
        scope.horizon = first->length - 1;
        if (!exists_by_sat(sat, scope, &shorter, budget, error))
            return false;
        const bool found = shorter.exists;
        first->length = found ? (uint32_t)shorter.plan.count : first->length;
        existence_free(&shorter);
        if (!found)
            break;
    }
    return true;
}

static bool fix_next_step(SatEngine *sat, PlanScope scope, FirstPlan *first, Budget *budget,
                          Error *error) {
    VECTOR(const Query *) all = {0};
    for (size_t i = 0; i < scope.constraints.count; i++)
        VECTOR_PUSH(all, scope.constraints.items[i]);
    VECTOR_EACH (step, first->steps)
        VECTOR_PUSH(all, *step);
    const uint32_t step = (uint32_t)first->steps.count + 1;
    IdVector operators = {0};
    bool can_stop;
    const bool done = sat_next(sat, first->length, (Constraints){all.items, all.count}, step,
                               budget, &operators, &can_stop, error);
    if (done) {
        VECTOR_PUSH(first->answer.plan, operators.items[0]);
        VECTOR_PUSH(first->steps,
                    query_atom(first->task, QUERY_AT_STEP, false, operators.items[0], step));
        VECTOR_FREE(operators);
    }
    VECTOR_FREE(all);
    return done;
}

static bool first_by_sat(SatEngine *sat, PlanScope scope, void *answer, Budget *budget,
                         Error *error) {
    FirstPlan *first = answer;
    if (first->stage == SEEKING) {
        if (!exists_by_sat(sat, scope, &first->answer, budget, error))
            return false;
        if (!first->answer.exists)
            return true;
        first->length = (uint32_t)first->answer.plan.count;
        first->answer.plan.count = 0;
        first->stage = SHORTENING;
    }
    if (first->stage == SHORTENING && !shorten(sat, scope, first, budget, error))
        return false;
    first->stage = FIXING;
    while (first->steps.count < first->length)
        if (!fix_next_step(sat, scope, first, budget, error))
            return false;
    return true;
}

static bool first_by_circuit(PlanSet *set, PlanScope scope, void *answer, Budget *budget,
                             Error *error) {
    return exists_by_circuit(set, scope, &((FirstPlan *)answer)->answer, budget, error);
}

bool portfolio_first_plan(Portfolio *portfolio, PlanScope scope, Budget *budget, Existence *answer,
                          Error *error) {
    FirstPlan first = {.task = portfolio->racers.task};
    const Question question = {scope, first_by_sat, first_by_circuit, &first, true};
    const bool done = portfolio_ask(portfolio, &question, budget, error);
    VECTOR_EACH (step, first.steps)
        query_free(*step);
    VECTOR_FREE(first.steps);
    if (!done)
        existence_free(&first.answer);
    *answer = first.answer;
    return done;
}

/* ---- Brave and cautious atoms ---- */

typedef struct {
    AtomKind kind;
    const FacetWatcher *watcher;
    Verdicts *verdicts;
} Listing;

static bool verdicts_by_sat(SatEngine *sat, PlanScope scope, void *answer, Budget *budget,
                            Error *error) {
    const Listing *listing = answer;
    return sat_verdicts(sat, scope.horizon, scope.constraints, listing->kind, listing->watcher,
                        budget, listing->verdicts, error);
}

static bool verdicts_by_circuit(PlanSet *set, PlanScope scope, void *answer, Budget *budget,
                                Error *error) {
    (void)scope;
    const Listing *listing = answer;
    return planset_verdicts(set, listing->kind, budget, listing->verdicts, error);
}

bool portfolio_verdicts(Portfolio *portfolio, PlanScope scope, AtomKind kind,
                        const FacetWatcher *watcher, Budget *budget, Verdicts *verdicts,
                        Error *error) {
    if (memo_recall(&portfolio->memo, scope, kind, verdicts, &portfolio->answerer))
        return true;
    Listing listing = {kind, watcher, verdicts};
    const Question question = {scope, verdicts_by_sat, verdicts_by_circuit, &listing, false};
    if (!portfolio_ask(portfolio, &question, budget, error))
        return false;
    memo_keep(&portfolio->memo, scope, verdicts, portfolio->answerer);
    if (!scope.constraints.count && !kind.facts && !kind.timed &&
        !portfolio_circuit(portfolio, scope.horizon))
        portfolio_restrict(portfolio, scope.horizon, verdicts->brave);
    return true;
}

/* ---- The next step ---- */

typedef struct {
    uint32_t step;
    IdVector operators;
    bool can_stop;
} Choice;

static bool next_by_sat(SatEngine *sat, PlanScope scope, void *answer, Budget *budget,
                        Error *error) {
    Choice *choice = answer;
    return sat_next(sat, scope.horizon, scope.constraints, choice->step, budget, &choice->operators,
                    &choice->can_stop, error);
}

static bool next_by_circuit(PlanSet *set, PlanScope scope, void *answer, Budget *budget,
                            Error *error) {
    (void)scope;
    Choice *choice = answer;
    NextSteps next;
    if (!planset_next(set, choice->step, budget, &next, error))
        return false;
    choice->operators.count = 0;
    VECTOR_EACH (step, next.steps)
        VECTOR_PUSH(choice->operators, step->id);
    choice->can_stop = next.can_stop;
    next_steps_free(&next);
    return true;
}

bool portfolio_next(Portfolio *portfolio, PlanScope scope, uint32_t step, Budget *budget,
                    IdVector *operators, bool *can_stop, Error *error) {
    Choice choice = {.step = step};
    const Question question = {scope, next_by_sat, next_by_circuit, &choice, false};
    const bool done = portfolio_ask(portfolio, &question, budget, error);
    if (!done)
        VECTOR_FREE(choice.operators);
    *operators = choice.operators;
    *can_stop = choice.can_stop;
    return done;
}

/* ---- Significance ---- */

typedef struct {
    AtomKind kind;
    Significance *table;
} Weighing;

static bool significance_by_sat(SatEngine *sat, PlanScope scope, void *answer, Budget *budget,
                                Error *error) {
    const Weighing *weighing = answer;
    return sat_significance(sat, scope.horizon, scope.constraints, weighing->kind, budget,
                            weighing->table, error);
}

static bool significance_by_circuit(PlanSet *set, PlanScope scope, void *answer, Budget *budget,
                                    Error *error) {
    (void)scope;
    const Weighing *weighing = answer;
    return planset_significance(set, weighing->kind, budget, weighing->table, error);
}

bool portfolio_significance(Portfolio *portfolio, PlanScope scope, AtomKind kind, Budget *budget,
                            Significance *table, Error *error) {
    Weighing weighing = {kind, table};
    const Question question = {scope, significance_by_sat, significance_by_circuit, &weighing,
                               false};
    return portfolio_ask(portfolio, &question, budget, error);
}
