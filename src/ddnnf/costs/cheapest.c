#include "ddnnf/costs/cheapest.h"

/* A way to go on from a prefix, with the cost and length of the best plan that does. Its id is 0
 * for ending there, and otherwise counts the node's edges from 1. */
typedef HeapEntry Continuation;

static const Continuation BEFORE_ALL = {.key = -1};
static const Continuation NO_CHOICE = {.key = INT64_MAX, .id = NO_ID};

typedef struct PlanPrefix {
    uint32_t parent;
    OperatorId last_step;
    NodeId node;
    uint32_t length;
    Cost spent;
    uint32_t next_choice; /* the best that no plan so far has taken */
} PlanPrefix;

static bool comes_before(Continuation a, Continuation b) {
    return a.key == b.key && a.tie == b.tie ? a.id < b.id : heap_precedes(a, b);
}

static Continuation choice_after(const CheapestCursor *cursor, const PlanPrefix *prefix,
                                 Continuation taken) {
    const CostGraph *graph = &cursor->top->graph;
    const Continuation ending = {prefix->spent, prefix->length, 0};
    if (taken.key < 0 && !cost_graph_remainder(graph, prefix->node, prefix->length)->steps)
        return ending;
    Continuation best = NO_CHOICE;
    ticks_add(40 + 20 * (graph->first_edge[prefix->node + 1] - graph->first_edge[prefix->node]));
    uint32_t id = 0;
    EDGES_EACH (edge, graph, prefix->node) {
        const Remainder *later = cost_graph_remainder(graph, edge->target, prefix->length + 1);
        id++;
        if (!later)
            continue;
        const Continuation choice = {prefix->spent + graph->costs[edge - graph->edges] +
                                         later->cost,
                                     prefix->length + 1 + later->steps, id};
        if (comes_before(taken, choice) && comes_before(choice, best))
            best = choice;
    }
    return best;
}

static void offer_next_choice(CheapestCursor *cursor, uint32_t index, Continuation taken) {
    PlanPrefix *prefix = &cursor->prefixes.items[index];
    const Continuation next = choice_after(cursor, prefix, taken);
    prefix->next_choice = next.id;
    if (next.id != NO_ID && next.key <= cursor->top->most)
        heap_push(&cursor->forks, (HeapEntry){next.key, next.tie, index});
}

CheapestCursor cheapest_cursor_new(const TopPlans *top) {
    CheapestCursor cursor = {.top = top};
    if (top->graph.node_count) {
        VECTOR_PUSH(cursor.prefixes, (PlanPrefix){0});
        offer_next_choice(&cursor, 0, BEFORE_ALL);
    }
    return cursor;
}

static const Plan *next_plan(CheapestCursor *cursor, Work *work) {
    while (cursor->forks.count &&
           cursor->prefixes.items[cursor->forks.items[0].id].next_choice == NO_ID)
        heap_pop(&cursor->forks);
    if (!cursor->forks.count || !work_poll(work))
        return NULL;
    const CostGraph *graph = &cursor->top->graph;
    const size_t length = cursor->forks.items[0].tie;
    if (cursor->prefixes.count + length >= NO_ID ||
        (graph->limit == UINT32_MAX && cursor->forks.items[0].key > LIMIT_PLAN_COST))
        work_note(work,
                  FAIL(work->error, ERROR_SIZE, "not finished: too many plans to put in order"));
    if (!WORK_RESERVE(work, cursor->prefixes, length) || !WORK_RESERVE(work, cursor->forks, length))
        return NULL;
    Continuation choice = heap_pop(&cursor->forks);
    uint32_t index = choice.id;
    choice.id = cursor->prefixes.items[index].next_choice;
    for (offer_next_choice(cursor, index, choice); choice.id;
         offer_next_choice(cursor, index, choice)) {
        const PlanPrefix from = cursor->prefixes.items[index];
        const size_t position = graph->first_edge[from.node] + choice.id - 1;
        const Edge edge = graph->edges[position];
        VECTOR_PUSH(cursor->prefixes, (PlanPrefix){index, edge.label, edge.target, from.length + 1,
                                                   from.spent + graph->costs[position], 0});
        index = (uint32_t)cursor->prefixes.count - 1;
        choice = choice_after(cursor, &VECTOR_LAST(cursor->prefixes), BEFORE_ALL);
    }
    VECTOR_RESERVE(cursor->plan, length);
    cursor->plan.count = length;
    for (size_t step = length; step-- > 0; index = cursor->prefixes.items[index].parent)
        cursor->plan.items[step] = cursor->prefixes.items[index].last_step;
    return &cursor->plan;
}

/* Whether the latest plan has a loop. If so, no later one leaves it after that. */
static bool discard_looping(CheapestCursor *cursor, size_t first_new_prefix) {
    const size_t repeat = plan_first_repeat(cursor->top->loopless, &cursor->plan);
    for (size_t index = first_new_prefix; index < cursor->prefixes.count; index++)
        if (cursor->prefixes.items[index].length >= repeat)
            cursor->prefixes.items[index].next_choice = NO_ID;
    return repeat != SIZE_MAX;
}

const Plan *cheapest_cursor_next(CheapestCursor *cursor, Work *work) {
    for (;;) {
        const size_t known = cursor->prefixes.count;
        const Plan *plan = next_plan(cursor, work);
        if (!plan || !cursor->top->loopless || !discard_looping(cursor, known))
            return plan;
    }
}

void cheapest_cursor_free(CheapestCursor *cursor) {
    VECTOR_FREE(cursor->prefixes);
    VECTOR_FREE(cursor->forks);
    VECTOR_FREE(cursor->plan);
}
