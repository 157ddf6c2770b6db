#include "search/traces/trace_walk.h"

#include "task/state.h"

enum { MOST_STEPS = 1000 };

typedef struct TraceStop {
    Word *state, *asleep; /* no plan from here that can begin with a sleeping operator is wanted */
    Cost spent;
    size_t first_choice, cut_count; /* what `choices` and the heuristic's cuts had before */
    uint32_t cuts;
} TraceStop;

bool traces_suit(const NormalScope *scope) {
    return !scope->is_empty && !scope->prefix.count && !scope->loopless && !scope->others.count &&
           stubborn_sets_suit(scope->task);
}

TraceWalk *trace_walk_new(CostHeuristic *heuristic, const NormalScope *scope) {
    const PrunedTask *pruned = heuristic->pruned;
    const size_t words = bitset_words(scope->task->operator_count);
    Word *usable = mem_copy(pruned->usable, words, sizeof(Word));
    bitset_subtract(usable, scope->banned, words);
    TraceWalk *walk = NEW(TraceWalk);
    *walk = (TraceWalk){.sets = stubborn_sets_new(scope->task, usable),
                        .heuristic = heuristic,
                        .most = heuristic->measure == MEASURE_COST ? scope->max_cost
                                                                   : scope->max_length,
                        .is_at_start = !pruned->fd_task->unsolvable,
                        .scope = normal_scope_share(scope),
                        .usable = usable,
                        .view = view_new(pruned->fd_task),
                        .packed = NEW_ARRAY(Word, pruned->fd_task->layout->words)};
    return walk;
}

static void leave_stop(TraceWalk *walk) {
    const TraceStop stop = VECTOR_POP(walk->stops);
    free(stop.state);
    free(stop.asleep);
    walk->choices.count = stop.first_choice;
    walk->heuristic->cuts.count = stop.cut_count;
}

void trace_walk_free(TraceWalk *walk) {
    if (!walk)
        return;
    while (walk->stops.count)
        leave_stop(walk);
    stubborn_sets_free(&walk->sets);
    normal_scope_free(walk->scope);
    free(walk->usable);
    VECTOR_FREE(walk->stops);
    VECTOR_FREE(walk->choices);
    VECTOR_FREE(walk->plan);
    view_free(&walk->view);
    free(walk->packed);
    free(walk);
}

static bool is_within_bounds(TraceWalk *walk, TraceStop *stop, InheritedCuts cuts, Budget *budget) {
    const FdTask *fd_task = walk->heuristic->pruned->fd_task;
    const Cost left = walk->most - stop->spent;
    if (walk->plan.count > walk->scope->max_length ||
        cost_heuristic_inherited(walk->heuristic, cuts) > left)
        return false;
    layout_pack(fd_task->layout, stop->state, walk->packed);
    view_load(&walk->view, fd_task, walk->packed);
    if (cost_heuristic_pdbs(walk->heuristic, &walk->view) > left)
        return false;
    const Cost rest = cost_heuristic_lmcut(walk->heuristic, &walk->view, &cuts, budget);
    stop->cuts = cuts.first;
    return rest <= left;
}

/* Takes over the stop, at the end of the plan. True if that is a goal. */
static bool arrive(TraceWalk *walk, TraceStop stop, InheritedCuts cuts, Budget *budget) {
    const Task *task = walk->scope->task;
    stop.first_choice = walk->choices.count;
    stop.cut_count = walk->heuristic->cuts.count;
    const bool is_within = is_within_bounds(walk, &stop, cuts, budget);
    VECTOR_PUSH(walk->stops, stop);
    if (!is_within)
        return false;
    cost_heuristic_note_expansion(walk->heuristic, &walk->view, walk->most);
    const bool is_goal = condition_holds(task, &task->goal, stop.state);
    IdVector *choices = &walk->choices;
    BITSET_EACH (id, walk->usable, walk->sets.words)
        if (condition_holds(task, &task->operators[id].precondition, stop.state))
            VECTOR_PUSH(*choices, (OperatorId)id);
    ticks_add(4 * (size_t)task->operator_count);
    if (is_goal)
        return true;
    const size_t end = choices->count;
    const Word *wanted = stubborn_set(&walk->sets, stop.state, end - stop.first_choice);
    choices->count = stop.first_choice;
    for (size_t i = stop.first_choice; i < end; i++)
        if (bitset_has(wanted, choices->items[i]))
            choices->items[choices->count++] = choices->items[i];
    return false;
}

/* Takes the last stop's next choice, or leaves it. True if that leads to a goal. */
static bool move_on(TraceWalk *walk, Budget *budget) {
    const Task *task = walk->scope->task;
    const TraceStop from = VECTOR_LAST(walk->stops);
    if (walk->choices.count == from.first_choice) {
        leave_stop(walk);
        return false;
    }
    const OperatorId id = VECTOR_POP(walk->choices);
    if (bitset_has(from.asleep, id))
        return false;
    const TraceStop stop = {NEW_ARRAY(Word, state_words(task)),
                            mem_copy(from.asleep, walk->sets.words, sizeof(Word)),
                            .spent = from.spent + cost_heuristic_weight(walk->heuristic, id)};
    state_apply(task, id, from.state, stop.state);
    bitset_subtract(stop.asleep, dependents_of(&walk->sets, id), walk->sets.words);
    bitset_add(from.asleep, id);
    walk->plan.count = walk->stops.count - 1;
    VECTOR_PUSH(walk->plan, id);
    return arrive(walk, stop, (InheritedCuts){from.cuts, id}, budget);
}

static bool is_promising(const TraceWalk *walk, Error *error) {
    return (walk->stops.count <= MOST_STEPS && stubborn_sets_pay(&walk->sets)) ||
           FAIL(error, ERROR_REFUSED, "too few steps are independent");
}

bool trace_walk_next(TraceWalk *walk, Work *work) {
    const Task *task = walk->scope->task;
    if (walk->is_at_start) {
        walk->is_at_start = false;
        walk->plan.count = 0;
        const TraceStop start = {state_copy(task, task->initial_state),
                                 .asleep = bitset_new(task->operator_count)};
        if (arrive(walk, start, (InheritedCuts){0}, work->budget))
            return true;
    }
    while (walk->stops.count && work_note(work, budget_poll(work->budget, work->error) &&
                                                    is_promising(walk, work->error))) {
        const Ticks begun = ticks_now();
        const bool is_at_goal = move_on(walk, work->budget);
        cost_heuristic_note_search(walk->heuristic, ticks_now() - begun, walk->most, work->budget);
        if (is_at_goal)
            return true;
    }
    return false;
}
