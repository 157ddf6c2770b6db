/* The task under a route: its product with the monitors of the constraints.
 *
 * A point is a state, followed by what the route remembers of the way there. The walks from `start`
 * to an accepting point that have at most `horizon` steps are exactly the plans of the scope. Steps
 * do not check the horizon, since a plan that is too long can still be shortened.
 *
 * The common constraints need no monitor: fixed first steps are a prefix, forbidden operators are
 * banned, and upper bounds on length and cost are numbers. What is still required guides FF. */
#pragma once

#include "query/monitor.h"
#include "search/tools.h"

#define NO_COST_BOUND INT64_MAX

/* While its conjunct is open, a plan that goes on must still have one of these. */
typedef struct {
    uint32_t conjunct;
    IdVector facts, operators;
} Subgoal;

typedef struct {
    Monitor monitor;
    uint32_t memory; /* its place in a point */
} RouteConjunct;

typedef struct {
    SearchTools *tools;
    const Task *task;
    uint32_t scope_horizon, horizon; /* the latter obeys the route too */
    Cost most_cost;
    double steps_per_cost; /* makes costs comparable to lengths; 0 without a bound on cost */
    Plan prefix;
    Word *banned; /* operators that no plan has */
    VECTOR(RouteConjunct) conjuncts;
    VECTOR(Subgoal) subgoals;
    FfCounter *weights;
    bool is_contradictory; /* there is no plan, and `start` means nothing */

    /* A point has the state, the set of open conjuncts, their memories, how much of the prefix is
     * taken if there is one, and last the cost so far if that is bounded. */
    uint32_t words, open_at, taken_at;
    Word *start;
    VECTOR(Query *) queries;
    Reading *readings;
    Word *scratch;
} RoutedTask;

/* Keeps nothing of the scope. The tools must be prepared. */
RoutedTask *routed_task_new(SearchTools *tools, PlanScope scope);
void routed_task_free(RoutedTask *routed);
/* Its first part: from the queries, the prefix, the bans, the bounds, the monitors and the
 * subgoals. */
void read_route(RoutedTask *routed);

/* Replaces `found` by the operators that apply and that the prefix and the bans allow. */
void routed_applicable(const RoutedTask *routed, const Word *point, IdVector *found);
/* False if the operator does not apply or breaks the route. The points must not overlap. */
bool routed_step(const RoutedTask *routed, const Word *point, OperatorId op, Word *next);
bool routed_accepts(const RoutedTask *routed, const Word *point);

/* Starts the tools' FF at the point. */
void routed_explore(const RoutedTask *routed, const Word *point);
/* Extends FF's plan by the subgoal's cheapest member, if it is open. False if that cannot be. */
bool routed_plan_subgoal(const RoutedTask *routed, const Word *point, const Subgoal *subgoal);

/* Valid as long as the routed task. */
static inline PlanScope routed_scope(const RoutedTask *routed) {
    return (PlanScope){routed->scope_horizon,
                       {(const Query *const *)routed->queries.items, routed->queries.count}};
}

static inline bool subgoal_is_open(const RoutedTask *routed, const Subgoal *subgoal,
                                   const Word *point) {
    return bitset_has(point + routed->open_at, subgoal->conjunct);
}

static inline bool has_cost_bound(const RoutedTask *routed) {
    return routed->most_cost != NO_COST_BOUND;
}

/* 0 without a bound on cost. */
static inline Cost cost_so_far(const RoutedTask *routed, const Word *point) {
    return has_cost_bound(routed) ? (Cost)point[routed->words - 1] : 0;
}

static inline bool same_point(const RoutedTask *routed, const Word *a, const Word *b) {
    return memcmp(a, b, routed->words * sizeof *a) == 0;
}
