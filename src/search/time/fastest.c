#include "search/time/fastest.h"

#include "analysis/state_registry.h"
#include "search/time/timed_relaxation.h"
#include "search/turns.h"
#include "task/state.h"

/* An event sequence. */
typedef struct {
    uint32_t parent;
    OperatorId op;
    uint32_t length;
    uint32_t state;    /* without a zone */
    uint32_t previous; /* the node before it in that state that is not outdone, or NO_ID */
    uint32_t betters;  /* how many others are known to do all that it can, as early */
    Rational zone;
    Rational finish;   /* the earliest, of the actions so far */
    Instant now, ends; /* the earliest times of the next event, and of all ends added up */
} SequenceNode;

struct FastestSearch {
    const SearchProblem *problem;
    const Task *task;
    Task untimed;
    /* A monitor of the scope's bound on the makespan would keep all zones apart. */
    const Query *bound;
    ScopedTask *scoped; /* without it */
    TimedRelaxation *graph;
    PlanRanking *ranking;
    /* A loopless plan depends on the whole way to a state. So once a plan with a loop has turned
     * up, the search starts again and keeps all sequences apart. */
    bool avoids_loops, has_met_loop;
    VECTOR(SequenceNode) nodes;
    StateRegistry states;
    IdVector latest; /* node, by state */
    Heap open;
    Instant cutoff; /* no plan that takes so long would enter the ranking */
    IdVector applicable;
    Plan plan;
    Word *from, *to;
};

static ScopedTask *scoped_without_bound(const NormalScope *scope) {
    Queries rest = {0};
    VECTOR_EACH (query, scope->plans.constraints)
        if ((*query)->kind != QUERY_MAKESPAN)
            VECTOR_PUSH(rest, *query);
    NormalScope *wider =
        normal_scope_new(scope->task, (PlanScope){scope->plans.horizon, {rest.items, rest.count}});
    ScopedTask *scoped = scoped_task_new(wider, MEASURE_LENGTH);
    normal_scope_free(wider);
    VECTOR_FREE(rest);
    return scoped;
}

FastestSearch *fastest_search_new(const SearchProblem *problem, PlanRanking *ranking) {
    ScopedTask *scoped = scoped_without_bound(problem->scope);
    FastestSearch *search = NEW(FastestSearch);
    const size_t words = scoped->words;
    *search = (FastestSearch){.problem = problem,
                              .task = problem->task,
                              .untimed = *problem->task,
                              .graph = tools_timed_relaxation(problem->tools),
                              .bound = normal_scope_makespan_bound(problem->scope),
                              .scoped = scoped,
                              .ranking = ranking,
                              .states = {.words = words},
                              .from = NEW_ARRAY(Word, words),
                              .to = NEW_ARRAY(Word, words)};
    search->untimed.time_rule = TIMES_IGNORED;
    return search;
}

void fastest_search_free(FastestSearch *search) {
    if (!search)
        return;
    scoped_task_free(search->scoped);
    registry_free(&search->states);
    void *blocks[] = {
        search->nodes.items, search->latest.items, search->open.items, search->applicable.items,
        search->plan.items,  search->from,         search->to,         search};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

static const Plan *sequence_of(FastestSearch *search, const SequenceNode *node) {
    VECTOR_RESERVE(search->plan, search->plan.count = node->length);
    for (; node->length; node = &search->nodes.items[node->parent])
        search->plan.items[node->length - 1] = node->op;
    return &search->plan;
}

static bool has_loop(FastestSearch *search, const SequenceNode *node) {
    return plan_first_repeat(search->task, sequence_of(search, node)) != SIZE_MAX;
}

static bool is_as_good(const FastestSearch *search, const SequenceNode *a, const SequenceNode *b) {
    ticks_add(15);
    return a->now <= b->now && a->ends <= b->ends &&
           (a->length <= b->length || search->problem->scope->max_length == NO_HORIZON) &&
           rational_compare(search->task->rationals, RELATION_AT_MOST, a->finish, b->finish) &&
           zone_includes(search->task->zones, a->zone, b->zone);
}

static bool is_outdone(const FastestSearch *search, SequenceNode *node) {
    const SequenceNode *nodes = search->nodes.items;
    for (uint32_t id = search->latest.items[node->state]; id != NO_ID; id = nodes[id].previous)
        if (is_as_good(search, &nodes[id], node) && ++node->betters == search->ranking->wanted)
            return true;
    return false;
}

/* Links the next node to those in its state, and unlinks those that it leaves outdone. */
static void join_rivals(FastestSearch *search, SequenceNode *node) {
    SequenceNode *nodes = search->nodes.items;
    uint32_t *link = &search->latest.items[node->state];
    while (*link != NO_ID) {
        SequenceNode *rival = &nodes[*link];
        rival->betters += is_as_good(search, node, rival) && !is_as_good(search, rival, node);
        if (rival->betters == search->ranking->wanted)
            *link = rival->previous;
        else
            link = &rival->previous;
    }
    node->previous = search->latest.items[node->state];
    search->latest.items[node->state] = (uint32_t)search->nodes.count;
}

/* Sets the node's earliest times, and tells the relaxation of them. */
static void note_times(const FastestSearch *search, SequenceNode *node) {
    const Task *task = search->task;
    TimedRelaxation *graph = search->graph;
    node->now = instant_of(task, zone_earliest(task->zones, node->zone, RATIONAL_UNDEFINED));
    for (FactId fact = 0; fact < task->fact_count; fact++)
        graph->changed[fact] = node->now;
    BITSET_EACH (fact, search->to, fact_words(task)) {
        if (graph->ends[fact] == NO_ID)
            continue;
        const Rational action = task->operators[graph->ends[fact]].event->number;
        graph->changed[fact] = instant_of(task, zone_earliest(task->zones, node->zone, action));
        node->ends = node->ends < INSTANT_NEVER - graph->changed[fact]
                         ? node->ends + graph->changed[fact]
                         : INSTANT_NEVER;
    }
}

/* Takes in a sequence that leads to the state `to`. There must be room. */
static void add_node(FastestSearch *search, SequenceNode node) {
    const Instant finish = instant_of(search->task, node.finish);
    if (finish >= search->cutoff ||
        (search->bound && !rational_compare(search->task->rationals, search->bound->relation,
                                            node.finish, search->bound->amount)))
        return;
    note_times(search, &node);
    node.state = registry_insert(&search->states, search->to);
    if (node.state == search->latest.count)
        VECTOR_PUSH(search->latest, NO_ID);
    if (search->avoids_loops ? has_loop(search, &node) : is_outdone(search, &node))
        return;
    timed_explore(search->graph, search->to, node.now, search->scoped->banned, NULL);
    const Instant least = later_of(finish, timed_goal_time(search->graph));
    if (least >= search->cutoff)
        return;
    if (!search->avoids_loops)
        join_rivals(search, &node);
    heap_push(&search->open, (HeapEntry){least, node.length, (uint32_t)search->nodes.count});
    VECTOR_PUSH(search->nodes, node);
    if (!scoped_is_goal(search->scoped, search->to))
        return;
    if (search->problem->scope->loopless && has_loop(search, &node))
        search->has_met_loop = true;
    else
        ranking_add(search->ranking, search->task, sequence_of(search, &node), node.finish, false);
}

static void begin(FastestSearch *search) {
    const ScopedTask *scoped = search->scoped;
    memcpy(search->to, scoped->start, scoped->words * sizeof(Word));
    if (!scoped->is_empty)
        add_node(search, (SequenceNode){.zone = zone_initial(search->task->zones,
                                                             search->task->first_timed, true),
                                        .finish = rational_of(0)});
}

static void add_successor(FastestSearch *search, uint32_t parent, OperatorId op) {
    const Task *task = search->task;
    const ScopedTask *scoped = search->scoped;
    const SequenceNode *from = &search->nodes.items[parent];
    const EventTiming timing = event_timing(task, task->operators[op].event, search->from);
    const Rational zone = zone_after(task->zones, task->time_rule, from->zone, timing);
    Word *memory = search->to + scoped->task_words;
    memcpy(search->to, search->from, scoped->words * sizeof(Word));
    if (!zone || !scoped_allows(scoped, memory, op) ||
        !scoped_advance(scoped, search->from, op, memory))
        return;
    state_apply(&search->untimed, op, search->from, search->to);
    const Rational finish = zone_earliest_finish(task->zones, zone, timing.kind != EVENT_TIMED);
    const bool is_later = rational_compare(task->rationals, RELATION_GREATER, finish, from->finish);
    add_node(search, (SequenceNode){parent, op, from->length + 1, .zone = zone,
                                    .finish = is_later ? finish : from->finish});
}

static bool expand_first(FastestSearch *search, Budget *budget, Error *error) {
    const uint32_t id = search->open.items[0].id;
    const SequenceNode node = search->nodes.items[id];
    memcpy(search->from, registry_state(&search->states, node.state),
           search->states.words * sizeof(Word));
    search->applicable.count = 0;
    if (node.betters < search->ranking->wanted && node.length < search->problem->scope->max_length)
        applicable_operators(search->problem->tools->successors, &search->untimed, search->from,
                             &search->applicable);
    const size_t more = search->applicable.count;
    if (!registry_reserve(&search->states, more, budget, error) ||
        !VECTOR_TRY_RESERVE(search->nodes, search->nodes.count + more, budget, error) ||
        !VECTOR_TRY_RESERVE(search->open, search->open.count + more, budget, error))
        return false;
    heap_pop(&search->open);
    VECTOR_EACH (op, search->applicable)
        add_successor(search, id, *op);
    return true;
}

/* Of the last plan in a ranking that is full; otherwise undefined. */
static Rational makespan_to_beat(const PlanRanking *ranking) {
    return ranking->plans.count == ranking->wanted ? VECTOR_LAST(ranking->plans).makespan
                                                   : RATIONAL_UNDEFINED;
}

/* Every plan that has not turned up goes on from an open node, or is no better than those that
 * have. */
static void raise_bound(FastestSearch *search) {
    PlanRanking *ranking = search->ranking;
    RationalTable *rationals = search->task->rationals;
    const Rational last = makespan_to_beat(ranking);
    Rational least = search->open.count ? rational_fraction(rationals, search->open.items[0].key,
                                                            INSTANTS_PER_UNIT)
                                        : last;
    least = rational_compare(rationals, RELATION_LESS, last, least) ? last : least;
    ranking->has_all |= !search->open.count && !last;
    if (least && !rational_compare(rationals, RELATION_LESS, least, ranking->others_at_least))
        ranking->others_at_least = least;
}

/* The first instant that is surely not in that relation to the time, which may be undefined. */
static Instant first_beyond(const Task *task, Relation relation, Rational time) {
    Instant units;
    bool exact;
    return rational_scale(task->rationals, time, INSTANTS_PER_UNIT, &units, &exact) &&
                   units < INSTANT_NEVER
               ? units + (!exact || relation == RELATION_AT_MOST)
               : INSTANT_NEVER;
}

bool fastest_search_take_turn(FastestSearch *search, Budget *budget, Error *error) {
    const Rational last = makespan_to_beat(search->ranking);
    search->cutoff = last || !search->bound ? first_beyond(search->task, RELATION_LESS, last)
                                            : first_beyond(search->task, search->bound->relation,
                                                           search->bound->amount);
    if (search->has_met_loop) {
        search->avoids_loops = true;
        search->has_met_loop = false;
        search->nodes.count = search->open.count = 0;
    }
    if (!search->nodes.count) {
        if (!registry_reserve(&search->states, 1, budget, error))
            return false;
        begin(search);
    }
    for (const Ticks end = ticks_now() + TURN_TICKS; search->open.count && ticks_now() < end;)
        if (!budget_poll(budget, error) || !expand_first(search, budget, error))
            return false;
    if (!search->has_met_loop)
        raise_bound(search);
    return true;
}
