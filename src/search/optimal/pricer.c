#include "search/optimal/pricer.h"

#include "search/optimal/harvest.h"
#include "task/state.h"

/* A best way from a node to the goal. */
typedef struct {
    enum { ONWARD_UNKNOWN, ONWARD_ENDS, ONWARD_EDGE } kind;
    Edge edge;
} Onward;

/* The work by one measure. */
typedef struct {
    CostHeuristic *heuristic;
    AStar *search;
    NodeId root;
    Cost proved;           /* no way from the root is better */
    VECTOR(Onward) onward; /* by node; later nodes have none */
    AStar *survey;
    size_t surveyed; /* its expansions when it was last read */
} MeasuredSearch;

struct Pricer {
    Analysis *analysis;
    MeasuredSearch by[MEASURE_COUNT];
};

Pricer *pricer_new(Analysis *analysis) {
    Pricer *pricer = NEW(Pricer);
    pricer->analysis = analysis;
    return pricer;
}

void pricer_free(Pricer *pricer) {
    if (!pricer)
        return;
    for (MeasuredSearch *own = pricer->by; own < pricer->by + MEASURE_COUNT; own++) {
        astar_free(own->search);
        astar_free(own->survey);
        cost_heuristic_free(own->heuristic);
        VECTOR_FREE(own->onward);
    }
    free(pricer);
}

/* Replaces a search that is for another scope. True if it has. */
static bool renew(Pricer *pricer, AStar **search, const NormalScope *scope, Measure measure,
                  Work *work) {
    if (*search && strcmp((*search)->scoped->scope->key, scope->key) == 0)
        return false;
    const PrunedTask *pruned = analysis_pruned_task(pricer->analysis, work->budget, work->error);
    if (!work_note(work, pruned != NULL))
        return false;
    CostHeuristic **heuristic = &pricer->by[measure].heuristic;
    if (!*heuristic)
        *heuristic = cost_heuristic_new(pruned, measure);
    astar_free(*search);
    *search = astar_new(*heuristic, scope, NULL, work);
    return true;
}

/* The bound that a scoped task leaves to the search. */
static Cost most_of(const NormalScope *scope, Measure measure) {
    return measure == MEASURE_COST           ? scope->max_cost
           : scope->max_length == NO_HORIZON ? NO_PRICE
                                             : scope->max_length;
}

/* ---- After some steps ---- */

/* The node that the steps lead to, at the cost *spent. NO_ID if they begin no plan, or the work
 * fails. */
static NodeId find_end(Pricer *pricer, Beginning beginning, Cost *spent, Work *work) {
    MeasuredSearch *own = &pricer->by[beginning.measure];
    if (renew(pricer, &own->search, beginning.scope, beginning.measure, work)) {
        own->root = 0;
        own->proved = 0;
        own->onward.count = 0;
    }
    if (work->failed)
        return NO_ID;
    const ScopedTask *scoped = own->search->scoped;
    Word *state = mem_copy(scoped->start, scoped->words, sizeof(Word));
    Word *next = NEW_ARRAY(Word, scoped->words);
    bool alive = !scoped->is_empty && !own->search->fd_task->unsolvable;
    *spent = 0;
    ticks_add(100 * beginning.steps->count);
    VECTOR_EACH (op, *beginning.steps) {
        alive = alive && bitset_has(own->heuristic->pruned->usable, *op) &&
                scoped_step(scoped, state, *op, next);
        if (alive)
            *spent +=
                beginning.measure == MEASURE_COST ? state_step_cost(scoped->task, *op, state) : 1;
        memcpy(state, next, scoped->words * sizeof(Word));
    }
    const NodeId end = alive ? astar_node_of(own->search, state, work) : NO_ID;
    free(state);
    free(next);
    return end;
}

/* A plan may also be ruled out by the scope's bound, which says less about the state. */
static void note_at(AStar *search, NodeId end, Beginning beginning, Cost at_least, Cost spent) {
    const Cost most = most_of(beginning.scope, beginning.measure);
    at_least = at_least > most ? most + 1 : at_least;
    astar_raise(search, end, at_least == NO_PRICE ? COST_DEAD_END : at_least - spent);
}

bool pricer_note(Pricer *pricer, Beginning beginning, Cost at_least, Work *work) {
    Cost spent;
    const NodeId end = find_end(pricer, beginning, &spent, work);
    if (end != NO_ID)
        note_at(pricer->by[beginning.measure].search, end, beginning, at_least, spent);
    return !work->failed;
}

static Onward onward_of(const MeasuredSearch *own, NodeId node) {
    return node < own->onward.count ? own->onward.items[node] : (Onward){0};
}

static void set_onward(MeasuredSearch *own, NodeId node, Onward onward) {
    while (own->onward.count <= node)
        VECTOR_PUSH(own->onward, (Onward){0});
    own->onward.items[node] = onward;
}

/* The node at which a best way from the root joins a known one. NO_ID if none is below `bound`, or
 * the work fails. */
static NodeId find_junction(MeasuredSearch *own, Cost bound, Work *work) {
    AStar *search = own->search;
    while ((own->proved = astar_frontier(search)) < bound) {
        const NodeId next = bucket_queue_first(&search->open).id;
        const AStarNode *node = &search->nodes.items[next];
        if (onward_of(own, next).kind && node->is_open &&
            node->spent + node->estimate == own->proved)
            return next;
        const size_t goals = search->goals.count;
        if (!astar_step(search, work))
            break;
        if (search->goals.count > goals) {
            set_onward(own, next, (Onward){.kind = ONWARD_ENDS});
            return next;
        }
    }
    return NO_ID;
}

bool pricer_complete(Pricer *pricer, Beginning beginning, Price *price, Work *work) {
    const Measure measure = beginning.measure;
    MeasuredSearch *own = &pricer->by[measure];
    Cost spent;
    const NodeId root = find_end(pricer, beginning, &spent, work);
    if (root == NO_ID) {
        price_raise(price, measure, work->failed ? 0 : NO_PRICE);
        return !work->failed;
    }
    AStar *search = own->search;
    if (root != own->root || onward_of(own, root).kind) {
        astar_restart(search, own->proved, root);
        own->root = root;
    }
    note_at(search, root, beginning, price->by[measure].at_least, spent);
    const Cost most = most_of(beginning.scope, measure);
    const Cost bound = least_cost(price->by[measure].at_most, most + (most < NO_PRICE));
    NodeId node = find_junction(own, bound == NO_PRICE ? bound : bound - spent, work);
    const Cost least = own->proved == NO_PRICE ? NO_PRICE : spent + own->proved;
    price_raise(price, measure,
                least_cost(price->by[measure].at_most, least > most ? NO_PRICE : least));
    if (node == NO_ID)
        return !work->failed;
    price_lower(price, measure, least);
    for (; node != root; node = search->nodes.items[node].parent)
        set_onward(own, search->nodes.items[node].parent,
                   (Onward){ONWARD_EDGE, {search->nodes.items[node].way_in, node}});
    for (Onward way; (way = onward_of(own, node)).kind == ONWARD_EDGE; node = way.edge.target)
        VECTOR_PUSH(*beginning.steps, way.edge.label);
    return true;
}

/* ---- With an operator ---- */

bool pricer_survey(Pricer *pricer, const NormalScope *scope, Measure measure, Cost *least,
                   Cost *frontier, Work *work) {
    MeasuredSearch *own = &pricer->by[measure];
    if (renew(pricer, &own->survey, scope, measure, work))
        own->surveyed = 0;
    AStar *survey = own->survey;
    const Cost most = most_of(scope, measure);
    while (!work->failed && !astar_has_all_within(survey, most) &&
           survey->expansions <= own->surveyed + own->surveyed / 2 && astar_wave(survey, work))
        ;
    if (work->failed || !harvest_operators(survey, most, least, work))
        return false;
    own->surveyed = survey->expansions;
    *frontier = astar_frontier(survey) > most ? NO_PRICE : astar_frontier(survey);
    return true;
}
