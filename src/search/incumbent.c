#include "search/incumbent.h"

enum { MOST_ORDERS = 200, MOST_ORDERING_TICKS = 10000000 };

Incumbent incumbent_new(const SearchProblem *problem) {
    const Plan *prefix = &problem->scope->prefix;
    Incumbent incumbent = {.problem = problem,
                           .start = walk_new(problem),
                           .best = base_new(problem),
                           .least_length = (uint32_t)prefix->count,
                           .rough = base_new(problem),
                           .trimming = {.substitutes = true, .finished = true}};
    if (problem->scoped->is_empty || !walk_take_all(&incumbent.start, steps_of(prefix)))
        incumbent.least_length = UINT32_MAX;
    else if (scoped_is_goal(problem->scoped, walk_end(&incumbent.start)))
        incumbent_offer(&incumbent, prefix);
    else
        incumbent.least_length++;
    return incumbent;
}

void incumbent_free(Incumbent *incumbent) {
    walk_free(&incumbent->start);
    base_free(&incumbent->best);
    base_free(&incumbent->rough);
    for (size_t i = 0; i < RECENT_PLANS; i++)
        VECTOR_FREE(incumbent->recent[i]);
}

/* A plan of the same length is taken too, so that the methods do not stay on one plateau. */
static void adopt(Incumbent *incumbent, const Plan *plan) {
    if (incumbent->has_best && plan->count > incumbent->best.plan.count)
        return;
    base_set(&incumbent->best, steps_of(plan));
    assert(incumbent->best.obeys);
    incumbent->has_best = true;
}

void incumbent_offer(Incumbent *incumbent, const Plan *plan) {
    base_set(&incumbent->rough, steps_of(plan));
    incumbent->trimming = (Elimination){.kept = NO_ID};
    adopt(incumbent, plan);
}

bool incumbent_trim(Incumbent *incumbent, Budget *budget, Error *error) {
    const bool ok = eliminate_steps(&incumbent->rough, &incumbent->trimming,
                                    incumbent->least_length, budget, error);
    adopt(incumbent, &incumbent->rough.plan);
    if (incumbent->trimming.finished)
        plan_set(&incumbent->recent[incumbent->recent_count++ % RECENT_PLANS],
                 steps_of(&incumbent->rough.plan));
    return ok;
}

void incumbent_raise(Incumbent *incumbent, uint32_t least_length) {
    if (least_length > incumbent->least_length)
        incumbent->least_length = least_length;
}

uint32_t incumbent_bound(const Incumbent *incumbent) {
    return incumbent_has_plan(incumbent) ? (uint32_t)incumbent->best.plan.count - 1
                                         : incumbent->problem->scope->max_length;
}

InnerGraph *incumbent_graph(const Incumbent *incumbent, size_t most_states, Budget *budget,
                            Error *error) {
    const Walk *best = &incumbent->best.walk;
    const size_t length = best->steps.count;
    InnerGraph *graph = inner_graph_new(incumbent->problem, most_states);
    Walk walk = walk_new(incumbent->problem);
    bool fits = inner_graph_add(graph, best, budget, error);
    for (size_t i = 0; fits && i < RECENT_PLANS && i < incumbent->recent_count; i++)
        if (inner_graph_states(graph) < most_states / 4 &&
            walk_replay(&walk, steps_of(&incumbent->recent[i])))
            fits = inner_graph_add(graph, &walk, budget, error);
    /* Other orders of the same steps are plans too, and meet in many states. */
    walk_branch(&walk, best, length);
    const Ticks end = ticks_now() + MOST_ORDERING_TICKS;
    for (size_t orders = 0; fits && orders < MOST_ORDERS && ticks_now() < end &&
                            orders * (length + 1) < most_states / 4;
         orders++) {
        walk_shuffle(&walk, length / 4 + 1);
        fits = inner_graph_add(graph, &walk, budget, error);
    }
    walk_free(&walk);
    if (!fits)
        inner_graph_free(graph);
    return fits ? graph : NULL;
}
