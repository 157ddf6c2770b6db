/* A* that goes on past the cheapest plan and keeps every edge, as in K* (Aljazzar and Leue, AIJ
 * 2011). It runs on a task under a scope, and keeps the task's part of each state packed.
 *
 * Every plan that costs less than astar_frontier lies in the graph. States are estimated only when
 * their turn comes, again whenever the heuristic has improved, and are reopened where need be. */
#pragma once

#include "analysis/scoped_task.h"
#include "analysis/state_registry.h"
#include "base/containers/heap.h"
#include "ddnnf/costs/cost_graph.h"
#include "search/allowances.h"

typedef struct {
    Cost spent, estimate;
    uint32_t last_arrival; /* plus one */
    uint32_t version;      /* of the heuristic when it was last asked; 0 for never */
    InheritedCuts cuts;
    NodeId parent; /* on the way that `spent` is the cost of */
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
    ScopedTask *scoped;
    AllowanceBounds *allowance_bounds;
    CountingHeuristics counting;
    StateRegistry memories; /* the scope's; none where it needs no memory */
    StateRegistry keys;     /* by node: a packed state, and then the number of any memory */
    VECTOR(AStarNode) nodes;
    VECTOR(AStarArrival) arrivals;
    IdVector goals;
    IdVector reached; /* the nodes that have a way from the root */
    Heap open;
    size_t expansions;

    bool reads_facts;
    StateView view;
    Word *facts, *key, *memory;
    FdOperatorId *applicable;
} AStar;

/* Borrows the heuristic. The scope's bound on cost is left to the caller, and so is the one on
 * length where all steps cost the same. NULL if it does not fit. */
MUST_CHECK AStar *astar_new(CostHeuristic *heuristic, const NormalScope *scope, Work *work);
/* Accepts NULL. */
void astar_free(AStar *search);

/* INT64_MAX once the graph holds every plan. */
static inline Cost astar_frontier(const AStar *search) {
    return search->open.count ? search->open.items[0].key : INT64_MAX;
}

/* Deals with the next open node, which there must be. A failure loses nothing. */
MUST_CHECK bool astar_step(AStar *search, Work *work);
Cost astar_arrival_cost(AStar *search, const AStarArrival *arrival);
/* The cheapest step to a node from its parent. */
OperatorId astar_way_in(AStar *search, NodeId id);

/* For searching from several roots in turn. The first is the start. */

/* The node for a state of the scoped task that usable operators reach. NO_ID if it does not fit. */
NodeId astar_node_of(AStar *search, const Word *state, Work *work);
/* Takes in that no way on from the node costs less. */
void astar_raise(AStar *search, NodeId id, Cost estimate);
/* Turns to another root. No way from the last one costs less than `proved`, which raises the
 * estimates of all that it reached. */
void astar_restart(AStar *search, Cost proved, NodeId root);
