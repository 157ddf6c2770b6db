/* Walks along plans, guided by the rounds of completions: in order, by rank, and at random. */
#include "ddnnf/reason/set.h"

#include <assert.h>

struct PlanCursor {
    PlanSet *set;
    uint32_t length; /* of `plan`, or the next to be tried */
    bool on_plan;
    Rounds rounds;
    Plan plan;
    VECTOR(size_t) edges; /* the position of each step of the plan in the graph */
};

/* Takes the step under which the rank falls, and makes the rank relative to that step. NULL if the
 * rank is past them all, and so belongs to the plan that ends here. */
static const Edge *edge_at_rank(const Circuit *graph, NodeId node, const Round *later, mpz_t rank) {
    EDGES_EACH (edge, graph, node) {
        const Limb *limbs = round_find(later, edge->target);
        if (!limbs)
            continue;
        mpz_t holder;
        const mpz_srcptr plans = wide_integer(holder, limbs, later->limbs);
        if (mpz_cmp(rank, plans) < 0)
            return edge;
        mpz_sub(rank, rank, plans);
    }
    return NULL;
}

/* The plan of that rank among those that meet the deadline. Uses the rank up. */
static bool unrank(const Circuit *graph, Rounds *rounds, Deadline deadline, mpz_t rank, Plan *plan,
                   Work *work) {
    if (!work_tick(work) || !rounds_ensure(rounds, graph, deadline, work))
        return false;
    plan->count = 0;
    NodeId node = 0;
    for (const Edge *edge; plan->count < deadline.length &&
                           (edge = edge_at_rank(graph, node, &rounds->at[plan->count + 1], rank));
         node = edge->target)
        VECTOR_PUSH(*plan, edge->label);
    assert(circuit_is_goal(graph, node) && mpz_sgn(rank) == 0);
    return true;
}

bool planset_plan_at(PlanSet *set, const mpz_t rank, Budget *budget, Plan *plan, Error *error) {
    Work work = {.budget = budget, .error = error};
    if (!planset_ensure_counted(set, &work))
        return false;
    assert(mpz_sgn(rank) >= 0 && mpz_cmp(rank, set->count) < 0);
    mpz_t rest;
    mpz_init_set(rest, rank);
    uint32_t length = 0;
    for (; mpz_cmp(rest, set->by_length[length]) >= 0; length++)
        mpz_sub(rest, rest, set->by_length[length]);
    const bool ok =
        unrank(set->graph, &set->for_ranks, (Deadline){length, true}, rest, plan, &work);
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
    const bool ok = unrank(set->graph, &set->for_samples, (Deadline){set->graph->limit, false},
                           rank, plan, &work);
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
    return cursor->edges.count ? cursor->set->graph->edges[VECTOR_LAST(cursor->edges)].target : 0;
}

/* Adds the first step, from edge `from` on, that leads to a plan of the cursor's length. */
static bool cursor_extend(PlanCursor *cursor, size_t from) {
    const Circuit *graph = cursor->set->graph;
    const uint32_t left = cursor->length - (uint32_t)cursor->plan.count - 1;
    const size_t end = graph->first_edge[cursor_node(cursor) + 1];
    for (size_t position = from; position < end; position++) {
        const Edge edge = graph->edges[position];
        if (graph->to_goal[edge.target] == left ||
            (graph->to_goal[edge.target] < left &&
             round_find(&cursor->rounds.at[cursor->plan.count + 1], edge.target))) {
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
    if (!planset_ensure_counted(set, work))
        return;
    while (cursor->length <= set->graph->limit && mpz_size(set->by_length[cursor->length]) == 0)
        cursor->length++;
    cursor->on_plan =
        cursor->length <= set->graph->limit &&
        rounds_ensure(&cursor->rounds, set->graph, (Deadline){cursor->length, true}, work);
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
        cursor_extend(cursor, cursor->set->graph->first_edge[cursor_node(cursor)]);
    *plan = &cursor->plan;
    return true;
}

void plan_cursor_free(PlanCursor *cursor) {
    if (!cursor)
        return;
    planset_free(cursor->set);
    rounds_free(&cursor->rounds);
    free(cursor->plan.items);
    free(cursor->edges.items);
    free(cursor);
}
