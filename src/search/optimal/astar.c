#include "search/optimal/astar.h"

#include "task/state.h"

#include <assert.h>

/* Nearer the goal comes first. */
static void open_node(AStar *search, NodeId id) {
    AStarNode *node = &search->nodes.items[id];
    node->is_open = true;
    const Cost nearness = node->estimate / search->heuristic->unit;
    heap_push(&search->open, (HeapEntry){node->spent + node->estimate,
                                         nearness < NO_ID ? (uint32_t)nearness : NO_ID, id});
}

static bool reserve_nodes(AStar *search, size_t more, Work *work) {
    return WORK_RESERVE(work, search->nodes, more) && WORK_RESERVE(work, search->reached, more) &&
           work_note(work,
                     registry_reserve(&search->keys, more, work->budget, work->error) &&
                         registry_reserve(&search->memories, search->memories.words ? more : 0,
                                          work->budget, work->error));
}

/* The node for the state in `key` and the memory in `memory`. */
static NodeId find_or_add_node(AStar *search) {
    if (search->memories.words)
        search->key[search->keys.words - 1] = registry_insert(&search->memories, search->memory);
    const NodeId id = registry_insert(&search->keys, search->key);
    if (id == search->nodes.count)
        VECTOR_PUSH(search->nodes, (AStarNode){.spent = INT64_MAX});
    return id;
}

AStar *astar_new(CostHeuristic *heuristic, const NormalScope *scope, Work *work) {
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
        .memories = {.words = memory_words},
        .keys = {.words = fd_task->layout->words + (memory_words > 0)},
        .reads_facts = scoped->monitors.count > 0,
        .view = view_new(fd_task),
        .facts = state_copy(task, task->initial_state),
        .key = NEW_ARRAY(Word, fd_task->layout->words + 1),
        .memory = mem_copy(scoped_memory(scoped, scoped->start), memory_words, sizeof(Word)),
        .applicable = NEW_ARRAY(FdOperatorId, fd_task->actions.count)};
    search->allowance_bounds = allowance_bounds_new(scoped, &search->counting);
    for (OperatorId id = 0; id < task->operator_count; id++)
        search->reads_facts |= operator_cost_varies(&task->operators[id]);
    if (!reserve_nodes(search, 1, work)) {
        astar_free(search);
        return NULL;
    }
    if (!fd_task->unsolvable && !scoped->is_empty) {
        memcpy(search->key, fd_task->initial, fd_task->layout->words * sizeof(Word));
        astar_restart(search, 0, find_or_add_node(search));
    }
    return search;
}

void astar_free(AStar *search) {
    if (!search)
        return;
    allowance_bounds_free(search->allowance_bounds);
    counting_heuristics_free(&search->counting);
    scoped_task_free(search->scoped);
    registry_free(&search->memories);
    registry_free(&search->keys);
    VECTOR_FREE(search->nodes);
    VECTOR_FREE(search->arrivals);
    VECTOR_FREE(search->goals);
    VECTOR_FREE(search->reached);
    VECTOR_FREE(search->open);
    view_free(&search->view);
    free(search->facts);
    free(search->key);
    free(search->memory);
    free(search->applicable);
    free(search);
}

static Cost step_cost(const AStar *search, OperatorId id) {
    const Task *task = search->fd_task->task;
    return search->reads_facts && search->heuristic->measure == MEASURE_COST
               ? state_step_cost(task, id, search->facts)
               : cost_heuristic_weight(search->heuristic, id);
}

Cost astar_arrival_cost(AStar *search, const AStarArrival *arrival) {
    const Operator *op = &search->fd_task->task->operators[arrival->label];
    if (!operator_cost_varies(op))
        return cost_heuristic_weight(search->heuristic, arrival->label);
    layout_facts(search->fd_task->layout, registry_state(&search->keys, arrival->source),
                 search->facts);
    return step_cost(search, arrival->label);
}

OperatorId astar_way_in(AStar *search, NodeId id) {
    const AStarNode *node = &search->nodes.items[id];
    const AStarArrival *best = NULL, *arrival;
    for (uint32_t entry = node->last_arrival; entry; entry = arrival->earlier) {
        arrival = &search->arrivals.items[entry - 1];
        if (arrival->source == node->parent &&
            (!best || astar_arrival_cost(search, arrival) <= astar_arrival_cost(search, best)))
            best = arrival;
    }
    assert(best);
    return best->label;
}

NodeId astar_node_of(AStar *search, const Word *state, Work *work) {
    if (!reserve_nodes(search, 1, work))
        return NO_ID;
    layout_pack(search->fd_task->layout, state, search->key);
    memcpy(search->memory, scoped_memory(search->scoped, state),
           search->memories.words * sizeof(Word));
    return find_or_add_node(search);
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
    search->open.count = search->reached.count = 0;
    VECTOR_PUSH(search->reached, root);
    search->nodes.items[root].spent = 0;
    if (search->nodes.items[root].estimate != COST_DEAD_END)
        open_node(search, root);
}

/* Sets `memory` to that of the state in view. */
static Word *load_memory(AStar *search) {
    if (search->memories.words)
        memcpy(search->memory,
               registry_state(&search->memories,
                              (uint32_t)search->view.packed[search->keys.words - 1]),
               search->memories.words * sizeof(Word));
    return search->memory;
}

static void follow(AStar *search, NodeId id, const FdOperator *action) {
    if (!scoped_allows(search->scoped, load_memory(search), action->id) ||
        !scoped_advance(search->scoped, search->facts, action->id, search->memory))
        return;
    ticks_add(2 * (size_t)TICKS_PER_CACHE_MISS);
    action_apply(search->fd_task, action, &search->view, search->key);
    const NodeId target_id = find_or_add_node(search);
    const AStarNode source = search->nodes.items[id];
    AStarNode *target = &search->nodes.items[target_id];
    if (target->estimate == COST_DEAD_END)
        return;
    if (!source.is_expanded) {
        VECTOR_PUSH(search->arrivals, (AStarArrival){id, action->id, target->last_arrival});
        target->last_arrival = (uint32_t)search->arrivals.count;
    }
    const Cost cost = step_cost(search, action->id);
    if (source.spent + cost >= target->spent)
        return;
    if (target->spent == INT64_MAX)
        VECTOR_PUSH(search->reached, target_id);
    target->spent = source.spent + cost;
    target->parent = id;
    if (source.estimate - cost > target->estimate)
        target->estimate = source.estimate - cost;
    if (!target->has_own_cuts)
        target->cuts = (InheritedCuts){source.cuts.first, action->id};
    open_node(search, target_id);
}

static void expand(AStar *search, NodeId id, size_t applicable) {
    search->nodes.items[id].is_open = false;
    if (!search->nodes.items[id].is_expanded && view_is_goal(&search->view, search->fd_task) &&
        scoped_may_end(search->scoped, search->facts, load_memory(search)))
        VECTOR_PUSH(search->goals, id);
    for (size_t i = 0; i < applicable; i++)
        follow(search, id, &search->fd_task->actions.items[search->applicable[i]]);
    search->nodes.items[id].is_expanded = true;
    search->expansions++;
}

/* Whether a better estimate puts the node off. */
static bool raise_estimate(AStar *search, AStarNode *node, Budget *budget) {
    CostHeuristic *heuristic = search->heuristic;
    Cost estimate = 0;
    if (node->version != heuristic->version)
        estimate = cost_heuristic_pdbs(heuristic, &search->view);
    node->version = heuristic->version;
    if (estimate <= node->estimate && !node->has_own_cuts) {
        estimate = cost_heuristic_lmcut(heuristic, &search->view, &node->cuts, budget);
        node->has_own_cuts = true;
    }
    if (estimate <= node->estimate)
        return false;
    node->estimate = estimate;
    return true;
}

static bool breaks_allowance(AStar *search, Budget *budget) {
    AllowanceBounds *bounds = search->allowance_bounds;
    return bounds && (allowances_fail_pdbs(bounds, search->heuristic->pruned, search->facts,
                                           load_memory(search), budget) ||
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
           WORK_RESERVE(work, search->arrivals, successors) &&
           WORK_RESERVE(work, search->open, successors + 1);
}

bool astar_step(AStar *search, Work *work) {
    if (!work_note(work, budget_poll(work->budget, work->error)))
        return false;
    ticks_add(5 * (size_t)TICKS_PER_CACHE_MISS);
    const HeapEntry entry = heap_pop(&search->open);
    AStarNode *node = &search->nodes.items[entry.id];
    if (!node->is_open || entry.key != node->spent + node->estimate)
        return true;
    view_load(&search->view, search->fd_task, registry_state(&search->keys, entry.id));
    if (raise_estimate(search, node, work->budget)) {
        node->is_open = false;
        if (node->estimate != COST_DEAD_END)
            open_node(search, entry.id);
        return true;
    }
    if (search->reads_facts)
        layout_facts(search->fd_task->layout, search->view.packed, search->facts);
    if (!node->is_expanded && breaks_allowance(search, work->budget)) {
        astar_raise(search, entry.id, COST_DEAD_END);
        return true;
    }
    const size_t applicable =
        successor_generator_applicable(&search->heuristic->pruned->successor_generator,
                                       search->fd_task, &search->view, search->applicable);
    if (!make_room(search, node->spent, applicable, work)) {
        open_node(search, entry.id);
        return false;
    }
    search->view.packed = registry_state(&search->keys, entry.id); /* it may have moved */
    expand(search, entry.id, applicable);
    cost_heuristic_note_expansion(search->heuristic, &search->view, entry.key, applicable,
                                  work->budget);
    return true;
}
