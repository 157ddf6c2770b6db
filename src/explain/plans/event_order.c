#include "explain/plans/event_order.h"

#include "query/trajectory.h"
#include "task/state.h"
#include "task/time/event.h"

typedef struct {
    const Task *task;
    const PlanEvents *events;
    bool waits, to_goal;
    IdVector order; /* the positions of the events that are taken */
    /* A node for each depth: the state, and then the set of the events that are left. */
    Word *nodes;
    size_t node_words;
    Interner failed;
    IdVector best;
    uint64_t best_merit;
} OrderSearch;

static Word *node_at(const OrderSearch *search, size_t depth) {
    return search->nodes + depth * search->node_words;
}

static Word *left_at(const OrderSearch *search, size_t depth) {
    return node_at(search, depth) + state_words(search->task);
}

/* The first event from this position on that may come next, or SIZE_MAX. */
static size_t next_choice(const OrderSearch *search, size_t from) {
    const PlanEvent *events = search->events->items;
    const Word *left = left_at(search, search->order.count);
    const size_t words = bitset_words(search->events->count), first = bitset_next(left, words, 0);
    if (!search->waits) {
        const size_t next = bitset_next(left, words, from);
        return next != SIZE_MAX && same_instant(events[next].time, events[first].time) ? next
                                                                                       : SIZE_MAX;
    }
    size_t timed = search->events->count;
    while (timed && events[timed - 1].kind == EVENT_TIMED && bitset_has(left, timed - 1))
        timed--;
    return from <= first                                    ? first
           : from <= timed && timed < search->events->count ? timed
                                                            : SIZE_MAX;
}

/* The attempt that explains best gets furthest, and then lacks least. A window that has closed says
 * more than a lack of time. */
static void note_attempt(OrderSearch *search, size_t stopped_at, const Condition *refused) {
    const Word *state = node_at(search, search->order.count);
    uint64_t lacks = 0;
    VECTOR_EACH (fact, refused->positive)
        lacks += bitset_has(state, *fact) ? 0 : 2;
    VECTOR_EACH (fact, refused->negative)
        lacks += bitset_has(state, *fact) ? 2 : 0;
    const uint64_t merit = ((uint64_t)(stopped_at + 1) << 32) - (lacks ? lacks : 3);
    if (merit > search->best_merit) {
        search->best_merit = merit;
        plan_set(&search->best, steps_of(&search->order));
    }
}

/* Whether it applies, and leads to a node that is not known to fail. */
static bool take(OrderSearch *search, size_t position) {
    static const Condition NEVER = {.rest = FORMULA_FALSE};
    const Task *task = search->task;
    const PlanEvent event = search->events->items[position];
    const size_t depth = search->order.count, bytes = search->node_words * sizeof(Word);
    const Condition *needed = event.op == NO_ID ? &NEVER : &task->operators[event.op].precondition;
    const Word *state = node_at(search, depth);
    memcpy(node_at(search, depth + 1), state, bytes);
    if (condition_holds(task, needed, state)) {
        state_apply(task, event.op, state, node_at(search, depth + 1));
    } else if (!search->waits || event.kind == EVENT_TIMED) {
        return false;
    } else if (event.kind != EVENT_END || /* a start that lasts no time is its own end */
               operator_runs(task, search->events->items[position - 1].op, state)) {
        note_attempt(search, position, needed);
        return false;
    }
    bitset_remove(left_at(search, depth + 1), position);
    return intern_find(&search->failed, node_at(search, depth + 1), bytes) == NO_ID;
}

static bool is_solved(OrderSearch *search) {
    const Task *task = search->task;
    const size_t depth = search->order.count;
    if (depth < search->events->count)
        return false;
    note_attempt(search, depth, &task->goal);
    if (!search->to_goal || !condition_holds(task, &task->goal, node_at(search, depth)))
        return !search->to_goal;
    Plan plan = {0};
    for (size_t i = 0; i < depth; i++)
        if (memcmp(node_at(search, i), node_at(search, i + 1), state_words(task) * sizeof(Word)) !=
            0)
            VECTOR_PUSH(plan, search->events->items[search->order.items[i]].op);
    const bool kept = trajectory_is_kept(task, &plan);
    VECTOR_FREE(plan);
    return kept;
}

static bool explore_orders(OrderSearch *search, Budget *budget, bool *found, Error *error) {
    /* A state does not tell how the constraints stand. There are too many ways to wait, though. */
    const bool remembers = search->waits || !search->task->constraint_count;
    for (size_t from = 0; !(*found = is_solved(search));) {
        ticks_add(search->node_words);
        if (!budget_poll(budget, error))
            return false;
        const size_t depth = search->order.count;
        const size_t choice = depth < search->events->count ? next_choice(search, from) : SIZE_MAX;
        if (choice == SIZE_MAX) {
            if (!depth)
                break;
            if (remembers)
                intern(&search->failed, node_at(search, depth), search->node_words * sizeof(Word));
            from = VECTOR_POP(search->order) + (size_t)1;
        } else if (take(search, choice)) {
            VECTOR_PUSH(search->order, (uint32_t)choice);
            from = 0;
        } else {
            from = choice + 1;
        }
    }
    return true;
}

/* The events at these positions come first, and the others keep their order. */
static void rearrange(PlanEvents *events, const IdVector *first) {
    PlanEvents arranged = {0};
    Word *moved = bitset_new(events->count);
    VECTOR_EACH (position, *first) {
        VECTOR_PUSH(arranged, events->items[*position]);
        bitset_add(moved, *position);
    }
    for (size_t i = 0; i < events->count; i++)
        if (!bitset_has(moved, i))
            VECTOR_PUSH(arranged, events->items[i]);
    free(moved);
    VECTOR_FREE(*events);
    *events = arranged;
}

static bool arrange(OrderSearch search, PlanEvents *events, Budget *budget, bool *found,
                    Error *error) {
    const size_t words = state_words(search.task);
    search.events = events;
    search.node_words = words + bitset_words(events->count);
    search.nodes = budget_alloc(budget, events->count + 1, search.node_words * sizeof(Word), error);
    if (!search.nodes)
        return false;
    memcpy(search.nodes, search.task->initial_state, words * sizeof(Word));
    for (size_t i = 0; i < events->count; i++)
        bitset_add(left_at(&search, 0), i);
    const bool done = explore_orders(&search, budget, found, error);
    if (done && (*found || search.waits))
        rearrange(events, *found ? &search.order : &search.best);
    free(search.nodes);
    intern_free(&search.failed);
    VECTOR_FREE(search.order);
    VECTOR_FREE(search.best);
    return done;
}

bool events_wait_for_windows(const Task *task, PlanEvents *events, Budget *budget, Error *error) {
    return arrange((OrderSearch){task, .waits = true, .to_goal = true}, events, budget,
                   &(bool){false}, error);
}

bool events_break_ties(const Task *task, PlanEvents *events, bool to_goal, Budget *budget,
                       bool *found, Error *error) {
    return arrange((OrderSearch){task, .to_goal = to_goal}, events, budget, found, error);
}
