#include "search/time/timed_search.h"

#include "analysis/heuristics/novelty.h"
#include "analysis/state_registry.h"
#include "search/time/timed_lookahead.h"
#include "task/state.h"

typedef enum { TRY_ALL, TRY_PREFERRED, TRY_NOVEL, TRY_LISTS } TimedList;
enum { BOOST = 100 };

typedef struct {
    uint32_t parent;
    uint32_t length,
        way; /* its last steps, from the parent, start there in TimedSearch.operators */
    struct {
        uint32_t next, end;
    } untried[2]; /* all successors, which start as NO_ID, and the preferred ones */
} TimedNode;

struct TimedSearch {
    TimedWalk *timed;
    TimedStrategy strategy;
    Instant *weights;
    VECTOR(TimedNode) nodes;
    IdVector operators, scratch;
    StateRegistry states;
    VECTOR(Instant) lateness; /* by state: the least with which it was reached */
    Novelty novelty;
    Heap open[TRY_LISTS];
    int64_t turns[TRY_LISTS];
    size_t least_estimate;
    Plan path;          /* to visit next, if it `has_path` */
    uint32_t path_from; /* a node */
    bool has_path;
};

static Instant *weigh_actions(const TimedWalk *timed, TimedStrategy strategy) {
    const Task *task = &timed->untimed;
    const Instant *durations = timed->graph->durations;
    double total = INSTANTS_PER_UNIT, count = 1;
    for (OperatorId op = 0; op < task->operator_count; op++)
        if (operator_begins_action(&task->operators[op])) {
            total += (double)durations[op];
            count++;
        }
    Instant *weights = NEW_ARRAY(Instant, task->operator_count);
    for (OperatorId op = 0; op < task->operator_count; op++) {
        const double mean = total / count, duration = (double)durations[op];
        const double own = strategy.long_loans && bitset_has(timed->graph->lends, op)
                               ? mean * mean / (mean + duration)
                               : duration;
        const double weight = strategy.thrift * (own + strategy.step_weight * mean) *
                              (1 + strategy.noise * random_fraction(&timed->problem.tools->random));
        if (operator_begins_action(&task->operators[op]))
            weights[op] = weight < (double)INSTANT_NEVER ? (Instant)weight : INSTANT_NEVER;
    }
    ticks_add(1500 + 15 * (size_t)task->operator_count);
    return weights;
}

TimedSearch *timed_search_new(TimedWalk *timed, TimedStrategy strategy) {
    TimedSearch *search = NEW(TimedSearch);
    *search = (TimedSearch){.timed = timed,
                            .strategy = strategy,
                            .weights = weigh_actions(timed, strategy),
                            .states = {.words = timed->problem.scoped->words},
                            .novelty = novelty_new(&timed->untimed),
                            .least_estimate = SIZE_MAX,
                            .path_from = NO_ID,
                            .has_path = true};
    plan_set(&search->path, steps_of(&timed->walk.steps));
    return search;
}

void timed_search_free(TimedSearch *search) {
    if (!search)
        return;
    registry_free(&search->states);
    novelty_free(&search->novelty);
    for (TimedList list = 0; list < TRY_LISTS; list++)
        VECTOR_FREE(search->open[list]);
    void *blocks[] = {search->weights,
                      search->nodes.items,
                      search->operators.items,
                      search->scratch.items,
                      search->lateness.items,
                      search->path.items,
                      search};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

static uint32_t length_of(const TimedSearch *search, uint32_t id) {
    return id == NO_ID ? 0 : search->nodes.items[id].length;
}

static void stand_at(TimedSearch *search, uint32_t id) {
    Plan *path = &search->path;
    search->path_from = id;
    VECTOR_RESERVE(*path, path->count = length_of(search, id));
    for (; id != NO_ID; id = search->nodes.items[id].parent) {
        const TimedNode *node = &search->nodes.items[id];
        for (uint32_t before = length_of(search, node->parent), i = before; i < node->length; i++)
            path->items[i] = search->operators.items[node->way + i - before];
    }
    ticks_add(50 + 4 * path->count);
    timed_walk_set(search->timed, steps_of(path));
}

/* Keeps the operators in `scratch`, in a random order. */
static void keep_untried(TimedSearch *search, TimedNode *node, bool preferred) {
    random_shuffle(&search->timed->problem.tools->random, search->scratch.items,
                   search->scratch.count);
    node->untried[preferred].next = (uint32_t)search->operators.count;
    plan_append(&search->operators, steps_of(&search->scratch));
    node->untried[preferred].end = (uint32_t)search->operators.count;
}

/* Whether the walk's state is new, or reached earlier than before: by its finish, and by when its
 * facts are free on average. */
static bool is_news(TimedSearch *search, Instant finish) {
    const TimedWalk *timed = search->timed;
    const Word *state = walk_end(&timed->walk);
    const Instant facts = (Instant)bitset_count(state, fact_words(&timed->untimed));
    Instant lateness = finish;
    BITSET_EACH (fact, state, fact_words(&timed->untimed))
        lateness += timed->graph->used[fact] / facts;
    const uint32_t id = registry_insert(&search->states, state);
    if (id == search->lateness.count)
        VECTOR_PUSH(search->lateness, INT64_MAX);
    else if (lateness >= search->lateness.items[id] - TIMELINE_SLACK ||
             (timed->limit == INSTANT_NEVER && !timed->graph->timed.count))
        return false;
    search->lateness.items[id] = lateness;
    return true;
}

/* Makes the relaxed plan, and gives the time by which it reaches the goal, or INSTANT_NEVER. */
static Instant plan_relaxed(const TimedSearch *search, Instant now) {
    const TimedWalk *timed = search->timed;
    const ScopedTask *scoped = timed->problem.scoped;
    TimedRelaxation *graph = timed->graph;
    const Word *state = walk_end(&timed->walk);
    VECTOR_EACH (event, timed->timeline.events)
        if (event->partner == NO_ID && graph->running[event->op] != NO_ID)
            graph->changed[graph->running[event->op]] = event->time + event->least;
    timed_explore(graph, state, now, scoped->banned, search->weights);
    const Instant time = timed_goal_time(graph);
    if (time == INSTANT_NEVER || time > timed->limit)
        return INSTANT_NEVER;
    timed_plan_goal(graph);
    VECTOR_EACH (event, timed->timeline.events) {
        const OperatorId *end = &graph->partners[event->op];
        if (event->partner == NO_ID &&
            !timed_plan_one_of(graph, (Disjunction){.operators = {end, *end != NO_ID}}))
            return INSTANT_NEVER;
    }
    VECTOR_EACH (subgoal, scoped->subgoals)
        if (subgoal_is_open(scoped, subgoal, state) &&
            !timed_plan_one_of(
                graph, (Disjunction){steps_of(&subgoal->facts), steps_of(&subgoal->operators)}))
            return INSTANT_NEVER;
    timed_plan_refills(graph);
    return time;
}

static void open_node(TimedSearch *search, Instant finish) {
    const TimedWalk *timed = search->timed;
    const uint32_t id = search->path_from;
    const size_t estimate = timed->graph->steps.count;
    if (estimate < search->least_estimate) {
        search->least_estimate = estimate;
        search->turns[TRY_PREFERRED] -= BOOST;
    }
    /* Among equals, the one that should be done first. */
    const int64_t priority = (int64_t)estimate << 40 | finish >> 22;
    heap_push(&search->open[TRY_ALL], (HeapEntry){priority, id, id});
    heap_push(&search->open[TRY_PREFERRED], (HeapEntry){priority, id, id});
    if (!search->strategy.novelty)
        return;
    const int64_t novelty = novelty_visit(&search->novelty, estimate, walk_end(&timed->walk));
    heap_push(&search->open[TRY_NOVEL], (HeapEntry){novelty << 60 | priority, id, id});
}

/* Takes up the end of the walk, and tells whether closing it makes a plan. */
static bool visit(TimedSearch *search) {
    TimedWalk *timed = search->timed;
    TimedRelaxation *graph = timed->graph;
    const Plan *steps = &timed->walk.steps;
    const uint32_t length = (uint32_t)steps->count, before = length_of(search, search->path_from);
    search->has_path = false;
    if (timed_walk_close(timed) && scoped_is_goal(timed->problem.scoped, walk_end(&timed->walk)))
        return true;
    const Instant finish = timeline_finish(&timed->timeline);
    timed_walk_truncate(timed, length);
    const Instant now = timeline_fact_times(&timed->timeline, graph->changed, graph->used);
    const Instant goal_time = is_news(search, finish) ? plan_relaxed(search, now) : INSTANT_NEVER;
    if (goal_time == INSTANT_NEVER)
        return false;
    VECTOR_PUSH(search->nodes, (TimedNode){search->path_from,
                                           length,
                                           (uint32_t)search->operators.count,
                                           {{NO_ID, NO_ID}}});
    search->path_from = (uint32_t)search->nodes.count - 1;
    plan_append(&search->operators, steps_after(steps_of(steps), before));
    search->scratch.count = 0;
    VECTOR_EACH (step, graph->steps)
        if (condition_holds(&timed->untimed, &timed->untimed.operators[step->op].precondition,
                            walk_end(&timed->walk)))
            VECTOR_PUSH(search->scratch, step->op);
    keep_untried(search, &VECTOR_LAST(search->nodes), true);
    open_node(search, later_of(finish, goal_time));
    timed_look_ahead(timed, search->strategy.lookahead, search->strategy.tops_up);
    search->has_path = steps->count > length;
    return false;
}

/* Tries one more successor of a node, or drops that node. False if none is left. */
static bool try_successor(TimedSearch *search) {
    TimedList list = TRY_LISTS;
    for (TimedList other = 0; other < TRY_LISTS; other++)
        if (search->open[other].count &&
            (list == TRY_LISTS || search->turns[other] < search->turns[list]))
            list = other;
    if (list == TRY_LISTS)
        return false;
    const uint32_t id = search->open[list].items[0].id;
    TimedNode *node = &search->nodes.items[id];
    const bool preferred = list == TRY_PREFERRED;
    if (node->untried[preferred].next == NO_ID) {
        stand_at(search, id);
        problem_applicable(&search->timed->problem, walk_end(&search->timed->walk),
                           &search->scratch);
        keep_untried(search, node, false);
    }
    if (node->untried[preferred].next == node->untried[preferred].end) {
        heap_pop(&search->open[list]);
        return true;
    }
    stand_at(search, id);
    search->turns[list]++;
    search->has_path = timed_walk_act(
        search->timed, search->operators.items[node->untried[preferred].next++], true);
    return true;
}

SearchOutcome timed_search_run(TimedSearch *search, Ticks work, Budget *budget, Error *error) {
    if (search->has_path)
        timed_walk_set(search->timed, steps_of(&search->path));
    SearchOutcome outcome = SEARCH_PAUSED;
    for (const Ticks end = ticks_now() + work; outcome == SEARCH_PAUSED && ticks_now() < end;) {
        if (!budget_poll(budget, error) || !registry_reserve(&search->states, 1, budget, error))
            outcome = SEARCH_STOPPED;
        else if (!search->has_path)
            outcome = try_successor(search) ? SEARCH_PAUSED : SEARCH_GAVE_UP;
        else if (visit(search))
            outcome = SEARCH_FOUND;
    }
    plan_set(&search->path, steps_of(&search->timed->walk.steps));
    return outcome;
}
