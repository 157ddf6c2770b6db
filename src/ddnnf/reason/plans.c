/* Walks along plans, guided by the rounds of completions: in order, by rank, and at random. */
#include "ddnnf/reason/set.h"

#include <assert.h>

struct PlanCursor {
    PlanSet *set;
    uint32_t length; /* of `plan`, or the next to be tried */
    bool on_plan;
    Plan plan;
    VECTOR(size_t) edges; /* the position of each step of the plan in the graph */
};

/* Takes the step under which the rank falls, and makes the rank relative to that step. */
static const Edge *edge_at_rank(const PlanGraph *graph, NodeId node, const Round *later,
                                mpz_t rank) {
    for (const Edge *edge = graph->edges + graph->first_edge[node];; edge++) {
        assert(edge < graph->edges + graph->first_edge[node + 1]);
        const Limb *limbs = round_find(later, edge->target);
        if (!limbs)
            continue;
        mpz_t holder;
        const mpz_srcptr plans = wide_integer(holder, limbs, later->limbs);
        if (mpz_cmp(rank, plans) < 0)
            return edge;
        mpz_sub(rank, rank, plans);
    }
}

/* Uses the rank up. */
static bool unrank(PlanSet *set, mpz_t rank, Plan *plan, Work *work) {
    assert(mpz_sgn(rank) >= 0 && mpz_cmp(rank, set->count) < 0);
    uint32_t length = 0;
    for (; mpz_cmp(rank, set->by_length[length]) >= 0; length++)
        mpz_sub(rank, rank, set->by_length[length]);
    if (!work_tick(work) || !rounds_extend(&set->rounds, &set->graph, length, work))
        return false;
    plan->count = 0;
    for (NodeId node = 0; length-- > 0;) {
        const Edge *edge = edge_at_rank(&set->graph, node, &set->rounds.items[length], rank);
        VECTOR_PUSH(*plan, edge->label);
        node = edge->target;
    }
    return true;
}

bool planset_plan_at(PlanSet *set, const mpz_t rank, Budget *budget, Plan *plan, Error *error) {
    Work work = {.budget = budget, .error = error};
    mpz_t rest;
    mpz_init_set(rest, rank);
    const bool ok = planset_ensure_counted(set, &work) && unrank(set, rest, plan, &work);
    mpz_clear(rest);
    return ok;
}

bool planset_sample(PlanSet *set, Random *random, Budget *budget, Plan *plan, Error *error) {
    Work work = {.budget = budget, .error = error};
    if (!planset_ensure_counted(set, &work))
        return false;
    mpz_t rank;
    mpz_init(rank);
    random_below_big(random, set->count, rank);
    const bool ok = unrank(set, rank, plan, &work);
    mpz_clear(rank);
    return ok;
}

PlanCursor *plan_cursor_new(PlanSet *set) {
    PlanCursor *cursor = NEW(PlanCursor);
    cursor->set = set;
    set->references++;
    return cursor;
}

static NodeId cursor_node(const PlanCursor *cursor) {
    return cursor->edges.count ? cursor->set->graph.edges[VECTOR_LAST(cursor->edges)].target : 0;
}

/* Adds the first step, from edge `from` on, that leads to a plan of the cursor's length. */
static bool cursor_extend(PlanCursor *cursor, size_t from) {
    const PlanGraph *graph = &cursor->set->graph;
    const uint32_t left = cursor->length - (uint32_t)cursor->plan.count - 1;
    const size_t end = graph->first_edge[cursor_node(cursor) + 1];
    for (size_t position = from; position < end; position++) {
        const Edge edge = graph->edges[position];
        if (graph->to_goal[edge.target] == left ||
            (graph->to_goal[edge.target] < left &&
             round_find(&cursor->set->rounds.items[left], edge.target))) {
            VECTOR_PUSH(cursor->edges, position);
            VECTOR_PUSH(cursor->plan, edge.label);
            return true;
        }
    }
    return false;
}

/* Replaces the last step that has an alternative by that alternative. */
static bool cursor_branch(PlanCursor *cursor) {
    while (cursor->plan.count) {
        cursor->plan.count--;
        if (cursor_extend(cursor, VECTOR_POP(cursor->edges) + 1))
            return true;
    }
    return false;
}

static void cursor_find_length(PlanCursor *cursor, Work *work) {
    PlanSet *set = cursor->set;
    for (; !planset_is_empty(set) && cursor->length <= set->graph.limit; cursor->length++) {
        if (!rounds_extend(&set->rounds, &set->graph, cursor->length, work))
            return;
        cursor->on_plan = round_find(&set->rounds.items[cursor->length], 0) != NULL;
        if (cursor->on_plan)
            return;
    }
}

bool plan_cursor_next(PlanCursor *cursor, Budget *budget, const Plan **plan, Error *error) {
    Work work = {.budget = budget, .error = error};
    *plan = NULL;
    if (!work_tick(&work))
        return false;
    if (cursor->on_plan && !cursor_branch(cursor)) {
        cursor->on_plan = false;
        cursor->length++;
    }
    if (!cursor->on_plan)
        cursor_find_length(cursor, &work);
    if (!cursor->on_plan)
        return !work.failed;
    while (cursor->plan.count < cursor->length)
        cursor_extend(cursor, cursor->set->graph.first_edge[cursor_node(cursor)]);
    *plan = &cursor->plan;
    return true;
}

void plan_cursor_free(PlanCursor *cursor) {
    if (!cursor)
        return;
    planset_free(cursor->set);
    free(cursor->plan.items);
    free(cursor->edges.items);
    free(cursor);
}
