/* What a planner knows, and what its methods keep between their turns. */
#pragma once

#include "analysis/heuristics/lmcut.h"
#include "search/improve/elimination.h"
#include "search/inner_graph.h"
#include "search/turns.h"

/* A search that is started again, with other luck, when its work is used up. */
typedef struct {
    BestFirst *search;
    uint64_t starts, work_left;
} Restarting;

typedef struct {
    IdVector order; /* positions among the goal's literals and, after those, the subgoals */
    size_t reached, promoted; /* the first so many of them */
    IdVector *earlier;        /* by goal: those that should come before it */
    bool takes_nearest;
    Walk walk;
    uint64_t starts;
} GoalAgenda;

typedef enum { RUN_LEAPING, RUN_LAMA, RUN_WIDTH, RUN_BOUNDED, RUN_COUNT } RunKind;
enum { OTHER_PLANS = 8 };

typedef struct {
    const RoutedTask *routed;
    bool has_best;
    BasePlan best;         /* obeys the route, but may exceed the horizon */
    uint32_t least_length; /* no plan that obeys the route is shorter; UINT32_MAX if none does */

    /* The rest is for the methods. */
    Walk start; /* the prefix */
    uint32_t relaxed_length;
    Turns turns;
    uint64_t pool_version;
    Plan found;
    BasePlan rough; /* a new plan, while `trimming` is unfinished */
    Elimination trimming;
    Plan others[OTHER_PLANS]; /* the latest plans that were no better */
    size_t other_count;
    Restarting runs[RUN_COUNT];
    GoalAgenda agenda;
    LandmarkGraph landmarks;
    bool has_landmarks;
    uint64_t repairs, windows;
    BasePlan broken;
    InnerGraph *graph;
    size_t graph_points;
    LmCut *lmcut;
    uint32_t uncut_steps;
    bool is_bounded;
    PrunedTask *pruned; /* while it is unfinished */
    bool has_pruned;
    uint64_t work;
} Planner;

/* Makes it the best plan if it is as short. Any length will do, but it obeys the route. */
void planner_adopt(Planner *planner, const Plan *plan);
/* The same, and starts to trim it. */
void planner_offer(Planner *planner, const Plan *plan);
/* The most steps of a plan that would be news. */
uint32_t planner_bound(const Planner *planner);
/* Takes in that no plan is shorter. */
void planner_raise(Planner *planner, uint32_t least_length);
/* A new graph around the plans that it knows. */
InnerGraph *planner_graph(Planner *planner, size_t most_points);

static inline bool planner_has_plan(const Planner *planner) {
    return planner->has_best && planner->best.plan.count <= planner->routed->horizon;
}

static inline bool planner_has_refuted(const Planner *planner) {
    return planner->least_length == UINT32_MAX || planner->least_length > planner->routed->horizon;
}
