/* Walks along plans, guided by the backward counts: in order, by rank, and at random. */
#include "ddnnf/reason/plans/walker.h"
#include "ddnnf/reason/set.h"

#include <assert.h>

struct PlanCursor {
    PlanSet *set;
    uint32_t length; /* of the walker's plan, or the next to be tried */
    bool on_plan;
    BackwardCounts completions;
    Walker walker;
};

Plan planset_shortest(const PlanSet *set) {
    const Circuit *graph = set->graph;
    assert(graph->state_count);
    Walker walker = walker_new(graph, set->unfolding);
    for (uint32_t left = graph->to_goal[0]; left > 0; left--) {
        size_t choice = 0;
        while (graph->to_goal[walker_edge(&walker, choice)->target] >= left)
            choice++;
        walker_take(&walker, choice);
    }
    const Plan plan = walker.plan;
    walker.plan = (Plan){0};
    walker_free(&walker);
    return plan;
}

/* Takes the step under which the rank falls, and makes the rank relative to that step. False if the
 * rank is past them all, and so belongs to the plan that ends here. */
static bool step_at_rank(Walker *walker, const NodeCounts *later, mpz_t rank) {
    for (size_t choice = 0; choice < circuit_degree(walker->graph, walker_node(walker)); choice++) {
        const Limb *limbs = node_counts_find(later, walker_edge(walker, choice)->target);
        if (!limbs)
            continue;
        mpz_t holder;
        const mpz_srcptr plans = wide_integer(holder, limbs, later->limbs);
        if (mpz_cmp(rank, plans) < 0) {
            walker_take(walker, choice);
            return true;
        }
        mpz_sub(rank, rank, plans);
    }
    return false;
}

/* The plan of that rank among those of these lengths. Uses the rank up. */
static bool unrank(const PlanSet *set, BackwardCounts *completions, PlanLengths lengths, mpz_t rank,
                   Plan *plan, Work *work) {
    Walker walker = walker_new(set->graph, set->unfolding);
    if (work_poll(work) && backward_counts_ensure(completions, set->graph, lengths, work)) {
        while (walker.plan.count < lengths.length &&
               step_at_rank(&walker, &completions->at[walker.plan.count + 1], rank))
            continue;
        assert(circuit_is_goal(set->graph, walker_node(&walker)) && mpz_sgn(rank) == 0);
        const Plan earlier = *plan;
        *plan = walker.plan;
        walker.plan = earlier;
    }
    walker_free(&walker);
    return !work->failed;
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
    const bool ok = unrank(set, &set->for_ranks, (PlanLengths){length, true}, rest, plan, &work);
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
    const bool ok =
        unrank(set, &set->for_samples, (PlanLengths){set->graph->limit, false}, rank, plan, &work);
    mpz_clear(rank);
    return ok;
}

PlanCursor *plan_cursor_new(PlanSet *set) {
    PlanCursor *cursor = NEW(PlanCursor);
    cursor->set = set;
    set->references++;
    if (!planset_is_empty(set))
        cursor->walker = walker_new(set->graph, set->unfolding);
    return cursor;
}

/* Adds the first step, from choice `from` on, that leads to a plan of the cursor's length. */
static bool cursor_extend(PlanCursor *cursor, size_t from) {
    Walker *walker = &cursor->walker;
    const Circuit *graph = walker->graph;
    const uint32_t step = (uint32_t)walker->plan.count + 1, left = cursor->length - step;
    for (size_t choice = from; choice < circuit_degree(graph, walker_node(walker)); choice++) {
        const NodeId target = walker_edge(walker, choice)->target;
        if (graph->to_goal[target] == left ||
            (graph->to_goal[target] < left &&
             node_counts_find(&cursor->completions.at[step], target))) {
            walker_take(walker, choice);
            return true;
        }
    }
    return false;
}

/* Replaces the last step that has an alternative by that alternative. */
static bool cursor_branch(PlanCursor *cursor) {
    while (cursor->walker.plan.count)
        if (cursor_extend(cursor, walker_back(&cursor->walker) + 1))
            return true;
    return false;
}

static void cursor_find_length(PlanCursor *cursor, Work *work) {
    PlanSet *set = cursor->set;
    if (!planset_ensure_counted(set, work))
        return;
    while (cursor->length <= set->graph->limit && mpz_size(set->by_length[cursor->length]) == 0)
        cursor->length++;
    cursor->on_plan = cursor->length <= set->graph->limit &&
                      backward_counts_ensure(&cursor->completions, set->graph,
                                             (PlanLengths){cursor->length, true}, work);
}

bool plan_cursor_next(PlanCursor *cursor, Budget *budget, const Plan **plan, Error *error) {
    Work work = {.budget = budget, .error = error};
    *plan = NULL;
    if (!work_poll(&work))
        return false;
    if (cursor->on_plan && !cursor_branch(cursor)) {
        cursor->on_plan = false;
        cursor->length++;
    }
    if (!cursor->on_plan)
        cursor_find_length(cursor, &work);
    if (!cursor->on_plan)
        return !work.failed;
    while (cursor->walker.plan.count < cursor->length)
        cursor_extend(cursor, 0);
    *plan = &cursor->walker.plan;
    return true;
}

void plan_cursor_free(PlanCursor *cursor) {
    if (!cursor)
        return;
    planset_free(cursor->set);
    backward_counts_free(&cursor->completions);
    walker_free(&cursor->walker);
    free(cursor);
}
