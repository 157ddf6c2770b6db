#include "search/time/whole_actions.h"

#include "search/find/agenda.h"
#include "search/find/runs.h"
#include "task/state.h"

struct WholeActions {
    Task task; /* has the same numbers for facts and operators */
    Arena arena;
    Analysis *analysis;
    SearchTools tools;
    SearchProblem *problem;
    Incumbent incumbent;
    Runs runs;
    GoalAgenda agenda;
    Turns turns;
};

/* Those of `kept`, and those of `more` that are not in `except`; but none that is `gone`. */
static IdList join(Arena *arena, IdList kept, IdList more, IdList except, const Word *gone) {
    IdVector facts = {0};
    VECTOR_EACH (fact, kept)
        if (!bitset_has(gone, *fact))
            VECTOR_PUSH(facts, *fact);
    VECTOR_EACH (fact, more)
        if (!bitset_has(gone, *fact) && !id_list_has(except, *fact))
            VECTOR_PUSH(facts, *fact);
    ids_sort_unique(&facts);
    ticks_add(60 + 5 * ((size_t)kept.count + more.count));
    return id_list_take(arena, &facts);
}

static Operator joined(Arena *arena, const Operator *start, const Operator *end, const Word *gone) {
    Operator op = *start;
    const Condition *first = &start->precondition, *last = &end->precondition;
    op.precondition.positive = join(arena, first->positive, last->positive, start->adds, gone);
    op.precondition.negative = join(arena, first->negative, last->negative, start->deletes, gone);
    op.adds = join(arena, end->adds, start->adds, end->deletes, gone);
    op.deletes = join(arena, end->deletes, start->deletes, end->adds, gone);
    if (end->update_count > start->update_count) {
        op.updates = end->updates;
        op.update_count = end->update_count;
    }
    return op;
}

/* Each of the two updates the zone. */
static bool takes_in_end(const TimedWalk *timed, OperatorId id) {
    const TimedRelaxation *graph = timed->graph;
    const Operator *start = &graph->task->operators[id];
    if (operator_event(start) != EVENT_START || graph->partners[id] == NO_ID)
        return false;
    const Operator *end = &graph->task->operators[graph->partners[id]];
    return !bitset_has(graph->lends, id) && !start->effect_count && !end->effect_count &&
           (start->update_count <= 1 || end->update_count <= 1) &&
           !bitset_has(walk_end(&timed->walk), graph->running[id]);
}

static const Operator *join_operators(const TimedWalk *timed, Arena *arena) {
    static const Operator NOTHING = {0};
    const Task *task = &timed->untimed;
    Operator *operators = ARENA_NEW(arena, Operator, task->operator_count);
    Word *gone = bitset_new(task->fact_count);
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (takes_in_end(timed, id))
            bitset_add(gone, timed->graph->running[id]);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        const FactId running = timed->graph->running[id];
        const bool is_whole = running != NO_ID && bitset_has(gone, running);
        if (bitset_has(timed->problem.scoped->banned, id) ||
            (is_whole && operator_event(op) == EVENT_END))
            operators[id] = (Operator){op->name, .precondition.rest = FORMULA_FALSE};
        else
            operators[id] =
                joined(arena, op,
                       is_whole ? &task->operators[timed->graph->partners[id]] : &NOTHING, gone);
    }
    free(gone);
    return operators;
}

WholeActions *whole_actions_new(const TimedWalk *timed) {
    WholeActions *whole = NEW(WholeActions);
    Task *task = &whole->task;
    *task = timed->untimed;
    task->operators = join_operators(timed, &whole->arena);
    task->idle_count = 0;
    task->initial_state = state_copy(task, walk_end(&timed->walk));
    task->zones = NULL;
    whole->analysis = analysis_new(task);
    whole->tools = tools_new(whole->analysis, 0);
    tools_prepare(&whole->tools);
    NormalScope *scope = normal_scope_new(task, (PlanScope){.horizon = NO_HORIZON});
    whole->problem = problem_new(&whole->tools, scope);
    normal_scope_free(scope);
    whole->incumbent = incumbent_new(whole->problem);
    problem_explore(whole->problem, whole->problem->scoped->start);
    if (ff_atom_cost(&whole->tools.ff, whole->tools.relaxed->goal) == FF_UNREACHED)
        incumbent_raise(&whole->incumbent, UINT32_MAX);
    whole->agenda.incumbent = &whole->incumbent;
    return whole;
}

void whole_actions_free(WholeActions *whole) {
    if (!whole)
        return;
    agenda_free(&whole->agenda);
    runs_free(&whole->runs);
    incumbent_free(&whole->incumbent);
    problem_free(whole->problem);
    tools_free(&whole->tools);
    analysis_free(whole->analysis);
    free((Word *)whole->task.initial_state);
    arena_free(&whole->arena);
    free(whole);
}

bool whole_actions_take_turn(WholeActions *whole, const Plan **steps, Budget *budget,
                             Error *error) {
    /* The greedy runs, and then the agenda. */
    static const uint32_t SHARES[] = {[RUN_LOOKAHEAD] = 4, [RUN_LAMA] = 4, [RUN_WIDTH] = 6, 3};
    Incumbent *incumbent = &whole->incumbent;
    const bool is_done = incumbent->has_best || incumbent_is_refuted(incumbent);
    *steps = is_done ? &incumbent->best.plan : NULL;
    if (is_done)
        return true;
    const size_t method = turns_next(&whole->turns, SHARES, COUNT_OF(SHARES));
    const Ticks before = ticks_now();
    const bool ok = method <= RUN_WIDTH
                        ? runs_continue(&whole->runs, (RunKind)method, incumbent, budget, error)
                        : agenda_follow(&whole->agenda, budget, error);
    turns_charge(&whole->turns, method, SHARES[method], ticks_now() - before);
    return ok;
}
