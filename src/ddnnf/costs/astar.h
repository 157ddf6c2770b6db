/* A* that goes on past the cheapest plan and keeps every edge, as in K* (Aljazzar and Leue, AIJ
 * 2011). Its nodes are states, each with what the constraints must remember of the way there.
 *
 * Every plan that costs less than astar_frontier lies in the graph. States are estimated only when
 * their turn comes, again whenever the heuristic has improved, and are reopened where need be. */
#pragma once

#include "ddnnf/cost_heuristic.h"
#include "ddnnf/costs/cost_graph.h"
#include "ddnnf/costs/queue.h"
#include "query/observer.h"

typedef struct {
    Cost spent, estimate;
    uint32_t last_arrival; /* plus one */
    uint32_t version;      /* of the heuristic when it was last asked; 0 for never */
    InheritedCuts cuts;
    bool has_own_cuts, is_expanded, is_open;
} AStarNode;

/* An edge, in the list of its target. */
typedef struct {
    NodeId source;
    OperatorId label;
    uint32_t earlier; /* plus one */
} AStarArrival;

typedef struct {
    CostHeuristic *heuristic;
    const FdTask *fd_task;
    VECTOR(Query *) constraints;
    Observer observer;
    Interner memories;
    Interner keys; /* a packed state, and then under constraints the number of a memory */
    VECTOR(AStarNode) nodes;
    VECTOR(AStarArrival) arrivals;
    IdVector goals;
    CostQueue open;
    size_t expansions;

    bool reads_facts;
    StateView view;
    Word *facts, *key;
    int64_t *memory;
    FdOperatorId *applicable;
} AStar;

/* Borrows the heuristic, and copies the constraints. */
AStar *astar_new(CostHeuristic *heuristic, Constraints constraints);
/* Accepts NULL. */
void astar_free(AStar *search);

/* INT64_MAX once the graph holds every plan. */
static inline Cost astar_frontier(const AStar *search) {
    return search->open.count ? search->open.items[0].cost : INT64_MAX;
}

/* Deals with the next open node, which there must be. A failure loses nothing. */
MUST_CHECK bool astar_step(AStar *search, Work *work);
Cost astar_arrival_cost(AStar *search, const AStarArrival *arrival);
