#include "search/time/timed_walk.h"

#include "task/state.h"

/* ---- What the scope says about the order of events ---- */

typedef struct {
    Word *facts, *operators; /* whose order it reads */
    bool values;
    uint32_t steps; /* it counts so many from the start */
} Watched;

static void watch(Watched *watched, const Query *query, bool in_order) {
    const AtomSet *atoms = &query->atoms;
    const int64_t step = query->kind == QUERY_AT_STEP    ? query->step
                         : query->kind != QUERY_IN_RANGE ? 0
                         : query->high < UINT32_MAX      ? query->high
                                                         : query->low;
    watched->steps = (uint32_t)later_of(watched->steps, step);
    in_order |= query->kind == QUERY_BEFORE || query->kind == QUERY_NOW ||
                (query->kind == QUERY_OCCURS && atoms->test);
    if (in_order && query->kind != QUERY_AT_END) {
        VECTOR_EACH (id, atoms->ids)
            bitset_add(atoms->facts ? watched->facts : watched->operators, *id);
        if (atom_set_condition(atoms))
            watch(watched, atom_set_condition(atoms), true);
        else
            watched->values |= atoms->test != NULL;
    }
    VECTOR_EACH (child, query->children)
        watch(watched, *child, in_order);
}

static bool has_watched(const Watched *watched, IdList adds, IdList deletes) {
    bool has = false;
    VECTOR_EACH (fact, adds)
        has |= bitset_has(watched->facts, *fact);
    VECTOR_EACH (fact, deletes)
        has |= bitset_has(watched->facts, *fact);
    return has;
}

static Watched watched_by(const NormalScope *scope) {
    const Task *task = scope->task;
    Watched watched = {bitset_new(task->fact_count), bitset_new(task->operator_count),
                       .steps = (uint32_t)scope->prefix.count};
    VECTOR_EACH (query, scope->others)
        watch(&watched, *query, false);
    for (OperatorId id = 0; scope->others.count && id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        bool shows = has_watched(&watched, op->adds, op->deletes);
        for (uint32_t i = 0; i < op->effect_count; i++)
            shows |= has_watched(&watched, op->effects[i].adds, op->effects[i].deletes);
        for (uint32_t i = 0; watched.values && i < op->update_count; i++)
            shows |= !fluent_is_internal(task, op->updates[i].fluent);
        if (shows)
            bitset_add(watched.operators, id);
    }
    ticks_add(20 * (size_t)task->operator_count);
    return watched;
}

/* ---- The walk ---- */

TimedWalk *timed_walk_new(const SearchProblem *problem) {
    TimedWalk *timed = NEW(TimedWalk);
    const Watched watched = watched_by(problem->scope);
    *timed = (TimedWalk){.untimed = *problem->task,
                         .problem = *problem,
                         .graph = tools_timed_relaxation(problem->tools),
                         .ordered = watched.operators,
                         .timeline = timeline_new(problem->task, watched.steps, watched.operators),
                         .limit = INSTANT_NEVER};
    free(watched.facts);
    timed->untimed.time_rule = TIMES_IGNORED;
    NormalScope *scope = normal_scope_new(&timed->untimed, problem->scope->plans);
    timed->problem.task = &timed->untimed;
    timed->problem.scope = scope;
    timed->problem.scoped = scoped_task_new(scope, MEASURE_LENGTH);
    normal_scope_free(scope);
    timed->walk = walk_new(&timed->problem);
    return timed;
}

void timed_walk_free(TimedWalk *timed) {
    walk_free(&timed->walk);
    timeline_free(&timed->timeline);
    scoped_task_free(timed->problem.scoped);
    VECTOR_FREE(timed->open);
    free(timed->ordered);
    free(timed);
}

void timed_walk_truncate(TimedWalk *timed, size_t count) {
    timed->walk.steps.count = count;
    timeline_truncate(&timed->timeline, count);
}

/* Gives a time to the step that the walk has just taken, or takes that back. */
static bool place(TimedWalk *timed) {
    Walk *walk = &timed->walk;
    const size_t before = walk->steps.count - 1;
    const bool fits =
        before < timed->problem.scope->max_length &&
        timeline_push(&timed->timeline, walk->steps.items[before], walk_state(walk, before));
    walk->steps.count -= !fits;
    return fits;
}

static bool take(TimedWalk *timed, OperatorId op) {
    return op != NO_ID && walk_take(&timed->walk, op) && place(timed);
}

bool timed_walk_set(TimedWalk *timed, IdList events) {
    const Plan *steps = &timed->walk.steps;
    size_t kept = 0;
    while (kept < events.count && kept < steps->count && steps->items[kept] == events.items[kept])
        kept++;
    timed_walk_truncate(timed, kept);
    while (kept < events.count && take(timed, events.items[kept]))
        kept++;
    return kept == events.count;
}

/* NO_ID after the last. */
static OperatorId next_timed(const TimedWalk *timed) {
    const IdVector *all = &timed->graph->timed;
    size_t past = 0;
    for (size_t i = 0; all->count && i < timed->walk.steps.count; i++)
        past += past < all->count && timed->walk.steps.items[i] == all->items[past];
    ticks_add(timed->walk.steps.count);
    return past < all->count ? all->items[past] : NO_ID;
}

static Instant due_at(const TimedWalk *timed, uint32_t start) {
    return timed->timeline.events.items[start].time + timed->timeline.events.items[start].least;
}

static int compare_due(const void *left, const void *right, void *context) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const Instant later = due_at(context, a) - due_at(context, b);
    return later ? (later > 0) - (later < 0) : (a > b) - (a < b);
}

/* Takes the first that applies of the open ends and the next timed event, but gives it no time. */
static bool take_due(TimedWalk *timed) {
    OperatorId literals = next_timed(timed);
    for (size_t i = 0; i < timed->open.count; i++) {
        const uint32_t start = timed->open.items[i];
        if (literals != NO_ID && timed->graph->durations[literals] <= due_at(timed, start) &&
            walk_take(&timed->walk, literals))
            return true;
        const OperatorId end = timed->graph->partners[timed->walk.steps.items[start]];
        if (end != NO_ID && walk_take(&timed->walk, end)) {
            VECTOR_REMOVE(timed->open, i);
            return true;
        }
    }
    return literals != NO_ID && walk_take(&timed->walk, literals);
}

bool timed_walk_close(TimedWalk *timed) {
    timed->open.count = 0;
    for (uint32_t i = 0; i < timed->timeline.events.count; i++)
        if (timed->timeline.events.items[i].partner == NO_ID)
            VECTOR_PUSH(timed->open, i);
    if (timed->open.count > 1)
        sort_with(timed->open.items, timed->open.count, sizeof(uint32_t), compare_due, timed);
    while (take_due(timed))
        if (!place(timed))
            return false;
    return timeline_finish(&timed->timeline) <= timed->limit;
}

static bool act_at_once(TimedWalk *timed, OperatorId op) {
    const size_t before = timed->walk.steps.count;
    if (!take(timed, op))
        return false;
    if (VECTOR_LAST(timed->timeline.events).partner == NO_ID &&
        !bitset_has(timed->graph->lends, op))
        take(timed, timed->graph->partners[op]);
    const size_t after = timed->walk.steps.count;
    const bool fits = timed_walk_close(timed);
    timed_walk_truncate(timed, fits ? after : before);
    return fits;
}

bool timed_walk_act(TimedWalk *timed, OperatorId op, bool waits) {
    const size_t before = timed->walk.steps.count;
    do {
        if (act_at_once(timed, op))
            return true;
    } while (waits && take(timed, next_timed(timed)));
    timed_walk_truncate(timed, before);
    return false;
}
