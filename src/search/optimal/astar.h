/* A* that goes on past the cheapest plan and keeps every edge, as in K* (Aljazzar and Leue, AIJ
 * 2011). It runs on a task under a scope, and keeps the task's part of each state packed.
 *
 * Every plan that costs less than astar_frontier lies in the graph. States are estimated only when
 * their turn comes, again whenever the heuristic has improved, and are reopened where need be.
 *
 * Under a symmetry reduction it is orbit space search (Domshlak, Katz and Shleyfman, 2015). A node
 * holds the state that its cheapest way really leads to, so those ways need no lifting. */
#pragma once

#include "analysis/scoped_task.h"
#include "base/containers/bucket_queue.h"
#include "ddnnf/costs/cost_graph.h"
#include "search/allowances.h"
#include "search/optimal/applicables.h"
#include "search/optimal/node_table.h"
#include "search/traces/stubborn_sets.h"

typedef struct {
    Cost spent, estimate;
    uint32_t last_arrival; /* plus one */
    uint32_t void_edges; /* its edges among so many first arrivals are of a state it held before */
    NodeId parent;       /* on the way that `spent` is the cost of */
    OperatorId way_in;   /* from the parent */
    uint32_t cuts;       /* as in InheritedCuts: its own, or else the parent's */
    uint32_t version : 28; /* of the heuristic when it was last asked; 0 for never */
    bool has_own_cuts : 1, has_edges : 1, is_open : 1, is_goal : 1;
} AStarNode;

/* An edge, in the list of its target. */
typedef struct {
    NodeId source;
    OperatorId label;
    uint32_t earlier; /* plus one */
} AStarArrival;

/* An edge whose target is still to be looked up. */
typedef struct {
    NodeId source;
    OperatorId label;
    Cost cost;
} AStarDeparture;

typedef struct {
    CostHeuristic *heuristic;
    const FdTask *fd_task;
    ScopedTask *scoped;
    AllowanceBounds *allowance_bounds;
    CountingHeuristics counting;
    NodeTable table;
    VECTOR(AStarNode) nodes;
    VECTOR(AStarArrival) arrivals;
    IdVector goals;
    IdVector reached; /* the nodes that have a way from the root */
    BucketQueue open;
    size_t expansions;
    /* NULL, or borrowed for a scope without constraints. The graph then has a cheapest plan, but
     * not all. */
    StubbornSets *stubborn_sets;

    IdVector wave; /* the nodes that are dealt with together */
    VECTOR(AStarDeparture) departures;
    bool reads_facts;
    StateView view;
    Word *facts, *memory, *wave_states;
    Applicables applicables;
} AStar;

/* Borrows the heuristic, and the reduction, which may be NULL. That must keep costs, and needs a
 * scope without constraints. The scope's bound on cost is left to the caller, and so is the one on
 * length where all steps cost the same. NULL if it does not fit. */
MUST_CHECK AStar *astar_new(CostHeuristic *heuristic, const NormalScope *scope,
                            const SymmetryReduction *reduction, Work *work);
/* Accepts NULL. */
void astar_free(AStar *search);

/* INT64_MAX once the graph holds every plan. */
static inline Cost astar_frontier(const AStar *search) {
    return bucket_queue_is_empty(&search->open) ? INT64_MAX : search->open.filled.items[0].key;
}

static inline bool astar_has_all_within(const AStar *search, Cost most) {
    return bucket_queue_is_empty(&search->open) || astar_frontier(search) > most;
}

/* Deals with the next open node, which there must be. A failure loses nothing. */
MUST_CHECK bool astar_step(AStar *search, Work *work);
/* The same for a wave of nodes at the frontier, which is far quicker for each. A wave is a small
 * part of the search so far. */
MUST_CHECK bool astar_wave(AStar *search, Work *work);
Cost astar_edge_cost(AStar *search, NodeId source, OperatorId label);
/* Appends the cheapest known way from the start to a node. */
void astar_way_to(const AStar *search, NodeId id, Plan *plan);

/* For searching from several roots in turn. The first is the start. */

/* The node for a state of the scoped task that usable operators reach. NO_ID if it does not fit. */
NodeId astar_node_of(AStar *search, const Word *state, Work *work);
/* Takes in that no way on from the node costs less. */
void astar_raise(AStar *search, NodeId id, Cost estimate);
/* Turns to another root. No way from the last one costs less than `proved`, which raises the
 * estimates of all that it reached. */
void astar_restart(AStar *search, Cost proved, NodeId root);
