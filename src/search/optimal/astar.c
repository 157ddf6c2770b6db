#include "search/optimal/astar.h"

#include "ddnnf/eager.h"
#include "task/state.h"

enum { EXPANSIONS_PER_WAVE_NODE = 256, LEAD = 12 /* edges, for prefetching */ };

/* Nearer the goal comes first. */
static void open_node(AStar *search, NodeId id) {
    AStarNode *node = &search->nodes.items[id];
    node->is_open = true;
    const Cost nearness = node->estimate / search->heuristic->unit;
    bucket_queue_push(&search->open,
                      (HeapEntry){node->spent + node->estimate,
                                  nearness < NO_ID ? (uint32_t)nearness : NO_ID, id});
}

static bool reserve_nodes(AStar *search, size_t more, Work *work) {
    return WORK_RESERVE(work, search->nodes, more) && WORK_RESERVE(work, search->reached, more) &&
           node_table_reserve(&search->table, more, work);
}

static void look_up_nodes(AStar *search) {
    node_table_look_up(&search->table);
    while (search->nodes.count < search->table.keys.count)
        VECTOR_PUSH(search->nodes, (AStarNode){.spent = INT64_MAX});
}

AStar *astar_new(CostHeuristic *heuristic, const NormalScope *scope,
                 const SymmetryReduction *reduction, Work *work) {
    const FdTask *fd_task = heuristic->pruned->fd_task;
    const Task *task = fd_task->task;
    ScopedTask *scoped =
        scoped_task_new(scope, task->has_costs ? heuristic->measure : MEASURE_LENGTH);
    const size_t memory_words = scoped->words - scoped->task_words;
    AStar *search = NEW(AStar);
    *search = (AStar){
        .heuristic = heuristic,
        .fd_task = fd_task,
        .scoped = scoped,
        .table = node_table_new(fd_task->layout, memory_words, reduction),
        .reads_facts = scoped->monitors.count > 0,
        .view = view_new(fd_task),
        .facts = state_copy(task, task->initial_state),
        .memory = mem_copy(scoped_memory(scoped, scoped->start), memory_words, sizeof(Word)),
        .wave_states = NEW_ARRAY(Word, (size_t)LANE_COUNT * fd_task->layout->words),
        .applicables = applicables_new(heuristic->pruned)};
    search->allowance_bounds = allowance_bounds_new(scoped, &search->counting);
    for (OperatorId id = 0; id < task->operator_count; id++)
        search->reads_facts |= operator_cost_varies(&task->operators[id]);
    if (!reserve_nodes(search, 1, work)) {
        astar_free(search);
        return NULL;
    }
    if (!fd_task->unsolvable && !scoped->is_empty) {
        memcpy(node_table_add(&search->table, search->memory), fd_task->initial,
               fd_task->layout->words * sizeof(Word));
        look_up_nodes(search);
        astar_restart(search, 0, 0);
    }
    return search;
}

void astar_free(AStar *search) {
    if (!search)
        return;
    allowance_bounds_free(search->allowance_bounds);
    counting_heuristics_free(&search->counting);
    scoped_task_free(search->scoped);
    node_table_free(&search->table);
    VECTOR_FREE(search->nodes);
    VECTOR_FREE(search->arrivals);
    VECTOR_FREE(search->goals);
    VECTOR_FREE(search->reached);
    bucket_queue_free(&search->open);
    VECTOR_FREE(search->wave);
    VECTOR_FREE(search->departures);
    view_free(&search->view);
    free(search->facts);
    free(search->wave_states);
    free(search->memory);
    applicables_free(&search->applicables);
    free(search);
}

static Cost step_cost(const AStar *search, OperatorId id) {
    const Task *task = search->fd_task->task;
    return search->reads_facts && search->heuristic->measure == MEASURE_COST
               ? state_step_cost(task, id, search->facts)
               : cost_heuristic_weight(search->heuristic, id);
}

Cost astar_edge_cost(AStar *search, NodeId source, OperatorId label) {
    if (!search->reads_facts || !operator_cost_varies(&search->fd_task->task->operators[label]))
        return cost_heuristic_weight(search->heuristic, label);
    layout_facts(search->fd_task->layout, node_table_state(&search->table, source), search->facts);
    return step_cost(search, label);
}

void astar_way_to(const AStar *search, NodeId id, Plan *plan) {
    const AStarNode *nodes = search->nodes.items;
    for (NodeId node = id; node; node = nodes[node].parent)
        VECTOR_PUSH(*plan, NO_ID);
    for (size_t step = plan->count; id; id = nodes[id].parent)
        plan->items[--step] = nodes[id].way_in;
}

NodeId astar_node_of(AStar *search, const Word *state, Work *work) {
    if (!reserve_nodes(search, 1, work))
        return NO_ID;
    layout_pack(search->fd_task->layout, state,
                node_table_add(&search->table, scoped_memory(search->scoped, state)));
    look_up_nodes(search);
    return search->table.found.items[0];
}

void astar_raise(AStar *search, NodeId id, Cost estimate) {
    AStarNode *node = &search->nodes.items[id];
    if (estimate <= node->estimate)
        return;
    node->estimate = estimate;
    node->is_open &= estimate != COST_DEAD_END;
    if (node->is_open)
        open_node(search, id);
}

void astar_restart(AStar *search, Cost proved, NodeId root) {
    ticks_add(10 * search->reached.count);
    VECTOR_EACH (id, search->reached) {
        AStarNode *node = &search->nodes.items[*id];
        node->is_open = false;
        astar_raise(search, *id, proved == COST_DEAD_END ? proved : proved - node->spent);
        node->spent = INT64_MAX;
    }
    bucket_queue_free(&search->open);
    search->reached.count = 0;
    VECTOR_PUSH(search->reached, root);
    search->nodes.items[root].spent = 0;
    if (search->nodes.items[root].estimate != COST_DEAD_END)
        open_node(search, root);
}

/* ---- A wave: estimates ---- */

/* Takes the nodes out of the queue. Each must be opened again or expanded. */
static void take_wave(AStar *search, size_t most) {
    const Cost frontier = astar_frontier(search);
    IdVector *wave = &search->wave;
    for (wave->count = 0; wave->count < most && !astar_has_all_within(search, frontier);
         bucket_queue_pop(&search->open)) {
        const NodeId id = bucket_queue_first(&search->open).id;
        __builtin_prefetch(&search->nodes.items[id]);
        __builtin_prefetch(node_table_state(&search->table, id));
        VECTOR_PUSH(*wave, id);
    }
    ticks_add((wave->count + 3) * TICKS_PER_CACHE_MISS);
    size_t kept = 0;
    VECTOR_EACH (id, *wave) {
        AStarNode *node = &search->nodes.items[*id];
        if (node->is_open && node->spent + node->estimate == frontier) {
            node->is_open = false;
            wave->items[kept++] = *id;
        }
    }
    wave->count = kept;
}

/* Whether a better estimate puts a node of the wave off. */
static bool is_put_off(AStar *search, NodeId id, Cost estimate) {
    AStarNode *node = &search->nodes.items[id];
    if (estimate <= node->estimate)
        return false;
    node->is_open = true;
    astar_raise(search, id, estimate);
    return true;
}

static const Word *gather_states(const AStar *search, const NodeId *ids, size_t count) {
    const size_t words = search->fd_task->layout->words;
    for (size_t i = 0; i < count; i++)
        memcpy(search->wave_states + i * words, node_table_state(&search->table, ids[i]),
               words * sizeof(Word));
    return search->wave_states;
}

static void estimate_wave_by_pdbs(AStar *search) {
    const uint32_t version = search->heuristic->version;
    NodeId outdated[LANE_COUNT];
    size_t count = 0, kept = 0;
    VECTOR_EACH (id, search->wave)
        if (search->nodes.items[*id].version != version)
            outdated[count++] = *id;
    Cost estimates[LANE_COUNT];
    cost_heuristic_pdbs_of_many(search->heuristic, gather_states(search, outdated, count), count,
                                estimates);
    const Cost *estimate = estimates;
    VECTOR_EACH (id, search->wave) {
        AStarNode *node = &search->nodes.items[*id];
        if (node->version == version || !is_put_off(search, *id, *estimate++))
            search->wave.items[kept++] = *id;
        node->version = version;
    }
    search->wave.count = kept;
}

/* Of the state in view, once for each node. */
static Cost estimate_slowly(AStar *search, AStarNode *node, Budget *budget) {
    if (node->has_own_cuts)
        return 0;
    node->has_own_cuts = true;
    InheritedCuts cuts = {node->cuts, node->way_in};
    const Cost estimate = cost_heuristic_lmcut(search->heuristic, &search->view, &cuts, budget);
    node->cuts = cuts.first;
    return estimate;
}

/* ---- A wave: successors ---- */

static Word *load_memory(AStar *search, NodeId id) {
    node_table_copy_memory(&search->table, id, search->memory);
    return search->memory;
}

static bool breaks_allowance(AStar *search, NodeId id, Budget *budget) {
    AllowanceBounds *bounds = search->allowance_bounds;
    return bounds && (allowances_fail_pdbs(bounds, search->heuristic->pruned, search->facts,
                                           load_memory(search, id), budget) ||
                      allowances_fail_lmcut(bounds, search->facts, search->memory, budget));
}

static bool make_room(AStar *search, Cost spent, size_t successors, Work *work) {
    if (spent > LIMIT_PLAN_COST)
        return work_note(work,
                         FAIL(work->error, ERROR_SIZE, "not finished: costs grow past 18 digits"));
    if (search->arrivals.count + successors >= NO_ID - 1)
        return work_note(work, FAIL(work->error, ERROR_SIZE,
                                    "not finished: the search by cost needs more than %u edges",
                                    NO_ID - 1));
    return reserve_nodes(search, successors, work) &&
           WORK_RESERVE(work, search->arrivals, successors);
}

/* For the state in view. NULL for all. */
static const Word *wanted_operators(AStar *search, size_t applicable) {
    if (!search->stubborn_sets)
        return NULL;
    layout_facts(search->fd_task->layout, search->view.packed, search->facts);
    return stubborn_set(search->stubborn_sets, search->facts, applicable);
}

/* Adds the node's successors to the table's batch. False if they do not fit. */
static bool expand(AStar *search, size_t lane, Work *work) {
    const NodeId id = search->wave.items[lane];
    const FdTask *fd_task = search->fd_task;
    AStarNode *node = &search->nodes.items[id];
    const Cost frontier = node->spent + node->estimate;
    applicables_view(&search->applicables, lane, node_table_state(&search->table, id),
                     &search->view);
    if (is_put_off(search, id, estimate_slowly(search, node, work->budget)))
        return true;
    if (search->reads_facts)
        layout_facts(fd_task->layout, search->view.packed, search->facts);
    if (!node->has_edges && breaks_allowance(search, id, work->budget))
        return is_put_off(search, id, COST_DEAD_END);
    const IdList applicable = applicables_of(&search->applicables, lane, &search->view);
    if (!make_room(search, node->spent, search->departures.count + applicable.count, work))
        return false;
    node = &search->nodes.items[id]; /* both may have moved */
    search->view.packed = node_table_state(&search->table, id);
    if (!node->is_goal && view_is_goal(&search->view, fd_task) &&
        scoped_may_end(search->scoped, search->facts, load_memory(search, id))) {
        node->is_goal = true;
        VECTOR_PUSH(search->goals, id);
    }
    const Word *wanted = node->is_goal ? NULL : wanted_operators(search, applicable.count);
    VECTOR_EACH (index, applicable) {
        const FdOperator *action = &fd_task->actions.items[*index];
        if ((wanted && !bitset_has(wanted, action->id)) ||
            !scoped_allows(search->scoped, load_memory(search, id), action->id) ||
            !scoped_advance(search->scoped, search->facts, action->id, search->memory))
            continue;
        action_apply(fd_task, action, &search->view,
                     node_table_add(&search->table, search->memory));
        VECTOR_PUSH(search->departures,
                    (AStarDeparture){id, action->id, step_cost(search, action->id)});
    }
    search->expansions++;
    cost_heuristic_note_expansion(search->heuristic, &search->view, frontier);
    return true;
}

static void arrive(AStar *search, size_t place) {
    const AStarDeparture edge = search->departures.items[place];
    const NodeId id = search->table.found.items[place];
    const AStarNode *source = &search->nodes.items[edge.source];
    AStarNode *target = &search->nodes.items[id];
    if (target->estimate == COST_DEAD_END)
        return;
    if (!source->has_edges) {
        VECTOR_PUSH(search->arrivals,
                    (AStarArrival){edge.source, edge.label, target->last_arrival});
        target->last_arrival = (uint32_t)search->arrivals.count;
    }
    if (source->spent + edge.cost >= target->spent)
        return;
    if (target->spent == INT64_MAX)
        VECTOR_PUSH(search->reached, id);
    target->spent = source->spent + edge.cost;
    target->parent = edge.source;
    target->way_in = edge.label;
    const Cost inherited =
        cost_heuristic_inherited(search->heuristic, (InheritedCuts){source->cuts, edge.label});
    if (inherited > target->estimate)
        target->estimate = inherited;
    if (source->estimate - edge.cost > target->estimate)
        target->estimate = source->estimate - edge.cost;
    if (node_table_adopt(&search->table, place)) {
        target->has_edges = target->has_own_cuts = false;
        target->void_edges = (uint32_t)search->arrivals.count;
    }
    if (!target->has_own_cuts)
        target->cuts = source->cuts;
    open_node(search, id);
}

/* A source that the wave itself has reopened may hold another state by now, and waits its turn. */
static void merge_departures(AStar *search) {
    const AStarDeparture *edges = search->departures.items;
    const size_t count = search->departures.count;
    look_up_nodes(search);
    ticks_add(count * TICKS_PER_CACHE_MISS);
    for (size_t place = 0; place < count; place++) {
        if (place + LEAD < count)
            __builtin_prefetch(&search->nodes.items[search->table.found.items[place + LEAD]]);
        AStarNode *source = &search->nodes.items[edges[place].source];
        if (source->is_open)
            continue;
        arrive(search, place);
        if (place + 1 == count || edges[place + 1].source != edges[place].source)
            source->has_edges = true;
    }
    search->departures.count = 0;
}

static bool run_wave(AStar *search, size_t most, Work *work) {
    const Ticks begun = ticks_now();
    const Cost frontier = astar_frontier(search);
    take_wave(search, most);
    estimate_wave_by_pdbs(search);
    applicables_find(&search->applicables,
                     gather_states(search, search->wave.items, search->wave.count),
                     search->wave.count);
    work_poll(work);
    VECTOR_EACH (id, search->wave)
        if (work->failed || !work_note(work, budget_poll(work->budget, work->error)) ||
            !expand(search, (size_t)(id - search->wave.items), work))
            open_node(search, *id);
    merge_departures(search);
    cost_heuristic_note_search(search->heuristic, ticks_now() - begun, frontier, work->budget);
    return !work->failed;
}

bool astar_step(AStar *search, Work *work) {
    return run_wave(search, 1, work);
}

bool astar_wave(AStar *search, Work *work) {
    const size_t most = 1 + search->expansions / (is_eager() ? 1 : EXPANSIONS_PER_WAVE_NODE);
    return run_wave(search, most < LANE_COUNT ? most : LANE_COUNT, work);
}
