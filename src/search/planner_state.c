#include "search/planner_state.h"

#include <assert.h>

enum { MOST_ORDERS = 200, MOST_ORDERING_WORK = 10000000 };

/* A plan of the same length is taken too, so that the methods do not stay on one plateau. */
void planner_adopt(Planner *planner, const Plan *plan) {
    if (planner->has_best && plan->count > planner->best.plan.count)
        return;
    base_set(&planner->best, steps_of(plan));
    assert(planner->best.obeys);
    planner->has_best = true;
}

void planner_offer(Planner *planner, const Plan *plan) {
    base_set(&planner->rough, steps_of(plan));
    planner->trimming = (Elimination){.kept = NO_ID};
    planner_adopt(planner, plan);
}

void planner_raise(Planner *planner, uint32_t least_length) {
    if (least_length > planner->least_length)
        planner->least_length = least_length;
}

uint32_t planner_bound(const Planner *planner) {
    return planner_has_plan(planner) ? (uint32_t)planner->best.plan.count - 1
                                     : planner->routed->horizon;
}

InnerGraph *planner_graph(Planner *planner, size_t most_points) {
    InnerGraph *graph = inner_graph_new(planner->routed, most_points);
    if (!planner->has_best)
        return graph;
    Walk walk = walk_new(planner->routed);
    const size_t length = planner->best.plan.count;
    inner_graph_add(graph, &planner->best.walk);
    for (size_t i = 0; i < OTHER_PLANS && i < planner->other_count; i++)
        if (inner_graph_points(graph) < most_points / 4 &&
            walk_replay(&walk, steps_of(&planner->others[i])))
            inner_graph_add(graph, &walk);
    /* Other orders of the same steps are plans too, and meet in many points. */
    walk_branch(&walk, &planner->best.walk, length);
    const SearchTools *tools = planner->routed->tools;
    const uint64_t end = work_done(tools) + MOST_ORDERING_WORK;
    for (size_t orders = 0;
         orders < MOST_ORDERS && work_done(tools) < end && orders * (length + 1) < most_points / 4;
         orders++) {
        walk_shuffle(&walk, length / 4 + 1);
        inner_graph_add(graph, &walk);
    }
    walk_free(&walk);
    return graph;
}
