/* The operators that can follow the steps which a route has fixed. */
#include "portfolio/state.h"
#include "task/state.h"

/* Finds out what it can about the operators that apply. The others are refuted at once. */
static bool settle_step(Portfolio *portfolio, ScopeRecord *record, uint32_t step,
                        const IdVector *applicable, Budget *budget, Error *error) {
    PartialVerdicts *known = record->knowledge.verdicts;
    const Candidates next = step_candidates(&known->range, step);
    for (AtomIndex atom = next.first; atom < next.end; atom++)
        if (ids_find(applicable->items, applicable->count, atom_id(&known->range, atom)) ==
            SIZE_MAX)
            bitset_remove(known->open[true], atom);
    return portfolio_race(portfolio, record, (Question){ASK_NEXT, .wanted = next}, NULL, budget,
                          error);
}

/* `state` is where the steps end. */
static bool is_plan(Portfolio *portfolio, PlanScope scope, const Plan *steps, const Word *state) {
    const Task *task = portfolio->board.task;
    return condition_holds(task, &task->goal, state) &&
           scope_admits(task, portfolio_full_scope(portfolio, scope), steps);
}

bool portfolio_next(Portfolio *portfolio, PlanScope scope, const Plan *prefix, Budget *budget,
                    NextOperators *next, Error *error) {
    const Task *task = portfolio->board.task;
    const uint32_t step = (uint32_t)prefix->count + 1;
    *next = (NextOperators){0};
    Plan taken = *prefix;
    Word *states = plan_replay_applicable(task, &taken);
    const Word *state =
        taken.count == prefix->count ? states + taken.count * state_words(task) : NULL;
    IdVector applicable = {0};
    if (state)
        applicable_operators(analysis_successor_generator(portfolio->analysis), task, state,
                             &applicable);
    ids_sort_unique(&applicable);
    next->can_stop = state && is_plan(portfolio, scope, prefix, state);
    free(states);
    ScopeRecord *record =
        scope.horizon == NO_HORIZON
            ? NULL
            : board_atoms(&portfolio->board, scope, (AtomKind){.timed = true}, budget, error);
    const bool settled = record && settle_step(portfolio, record, step, &applicable, budget, error);
    const PartialVerdicts *known = record ? record->knowledge.verdicts : NULL;
    VECTOR_EACH (id, applicable) {
        const AtomIndex atom = known ? atom_at(&known->range, *id, step) : 0;
        IdVector *list = step > scope.horizon                            ? &next->dead_ends
                         : !known || bitset_has(known->open[true], atom) ? &next->undecided
                         : bitset_has(known->shown[true], atom)          ? &next->viable
                                                                         : &next->dead_ends;
        VECTOR_PUSH(*list, *id);
    }
    VECTOR_FREE(applicable);
    return settled || scope.horizon == NO_HORIZON;
}

void next_operators_free(NextOperators *next) {
    VECTOR_FREE(next->viable);
    VECTOR_FREE(next->undecided);
    VECTOR_FREE(next->dead_ends);
}

/* The one operator that is not refuted as this step, or NO_ID. */
static OperatorId only_candidate(const PartialVerdicts *known, uint32_t step,
                                 const IdVector *applicable) {
    OperatorId only = NO_ID;
    VECTOR_EACH (id, *applicable) {
        const AtomIndex atom = atom_at(&known->range, *id, step);
        if (!bitset_has(known->open[true], atom) && !bitset_has(known->shown[true], atom))
            continue;
        if (only != NO_ID)
            return NO_ID;
        only = *id;
    }
    return only;
}

/* A forced step loses no plan, so the verdicts of one scope serve all of them. */
bool portfolio_follow_forced(Portfolio *portfolio, PlanScope scope, Plan *steps, Budget *budget,
                             Error *error) {
    const Task *task = portfolio->board.task;
    const ScopeRecord *record =
        board_atoms(&portfolio->board, scope, (AtomKind){.timed = true}, budget, error);
    if (!record)
        return false;
    const SuccessorGenerator *generator = analysis_successor_generator(portfolio->analysis);
    Word *states = plan_states(task, steps);
    Word *state = state_copy(task, states + steps->count * state_words(task)), *successor = states;
    IdVector applicable = {0};
    bool going = true;
    while (steps->count < scope.horizon && !is_plan(portfolio, scope, steps, state) &&
           (going = budget_poll(budget, error))) {
        applicable_operators(generator, task, state, &applicable);
        const OperatorId id =
            only_candidate(record->knowledge.verdicts, (uint32_t)steps->count + 1, &applicable);
        if (id == NO_ID)
            break;
        VECTOR_PUSH(*steps, id);
        state_apply(task, id, state, successor);
        memcpy(state, successor, state_words(task) * sizeof *state);
    }
    VECTOR_FREE(applicable);
    free(state);
    free(states);
    return going;
}
