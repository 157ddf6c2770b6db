#include "ddnnf/costs/astar.h"

#include "task/state.h"

static size_t key_bytes(const AStar *search) {
    return (search->fd_task->layout->words + (search->observer.width > 0)) * sizeof(Word);
}

/* Nearer the goal comes first. */
static void open_node(AStar *search, NodeId id) {
    AStarNode *node = &search->nodes.items[id];
    node->is_open = true;
    const Cost nearness = node->estimate / search->heuristic->unit;
    cost_queue_push(&search->open, (CostEntry){node->spent + node->estimate,
                                               nearness < NO_ID ? (uint32_t)nearness : NO_ID, id});
}

/* The node for the state in `key` and the memory in `memory`. */
static NodeId find_or_add_node(AStar *search) {
    if (search->observer.width)
        search->key[search->fd_task->layout->words] =
            intern(&search->memories, search->memory, search->observer.width * sizeof(int64_t));
    const NodeId id = intern(&search->keys, search->key, key_bytes(search));
    if (id == search->nodes.count)
        VECTOR_PUSH(search->nodes, (AStarNode){.spent = INT64_MAX});
    return id;
}

AStar *astar_new(CostHeuristic *heuristic, Constraints constraints) {
    const FdTask *fd_task = heuristic->pruned->fd_task;
    const Task *task = fd_task->task;
    AStar *search = NEW(AStar);
    *search = (AStar){.heuristic = heuristic,
                      .fd_task = fd_task,
                      .reads_facts = constraints.count > 0,
                      .view = view_new(fd_task),
                      .facts = state_copy(task, task->initial_state),
                      .key = NEW_ARRAY(Word, fd_task->layout->words + 1),
                      .applicable = NEW_ARRAY(FdOperatorId, fd_task->actions.count)};
    VECTOR_EACH (query, constraints)
        VECTOR_PUSH(search->constraints, query_copy(*query));
    search->observer = observer_new(
        task, (Constraints){(const Query *const *)search->constraints.items, constraints.count});
    search->memory = NEW_ARRAY(int64_t, search->observer.width);
    for (OperatorId id = 0; id < task->operator_count; id++)
        search->reads_facts |= operator_cost_varies(&task->operators[id]);
    if (!fd_task->unsolvable &&
        observer_advance(&search->observer, MOMENT_START, search->facts, NO_ID, search->memory)) {
        memcpy(search->key, fd_task->initial, fd_task->layout->words * sizeof(Word));
        const NodeId start = find_or_add_node(search);
        search->nodes.items[start].spent = 0;
        open_node(search, start);
    }
    return search;
}

void astar_free(AStar *search) {
    if (!search)
        return;
    observer_free(&search->observer);
    VECTOR_EACH (query, search->constraints)
        query_free(*query);
    VECTOR_FREE(search->constraints);
    intern_free(&search->memories);
    intern_free(&search->keys);
    VECTOR_FREE(search->nodes);
    VECTOR_FREE(search->arrivals);
    VECTOR_FREE(search->goals);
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
    return search->reads_facts ? state_step_cost(task, id, search->facts)
                               : task->operators[id].cost;
}

Cost astar_arrival_cost(AStar *search, const AStarArrival *arrival) {
    const Operator *op = &search->fd_task->task->operators[arrival->label];
    if (!operator_cost_varies(op))
        return op->cost;
    layout_facts(search->fd_task->layout, intern_key(&search->keys, arrival->source),
                 search->facts);
    return step_cost(search, arrival->label);
}

/* Sets `memory` to that of the state in view, moved on. False if the constraints fail. */
static bool observe(AStar *search, Moment moment, OperatorId step) {
    if (!search->observer.width)
        return true;
    const Word memory = search->view.packed[search->fd_task->layout->words];
    memcpy(search->memory, intern_key(&search->memories, (uint32_t)memory),
           search->observer.width * sizeof(int64_t));
    return observer_advance(&search->observer, moment, search->facts, step, search->memory);
}

static void follow(AStar *search, NodeId id, const FdOperator *action) {
    if (!observe(search, MOMENT_STEP, action->id))
        return;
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
    target->spent = source.spent + cost;
    if (source.estimate - cost > target->estimate)
        target->estimate = source.estimate - cost;
    if (!target->has_own_cuts)
        target->cuts = (InheritedCuts){source.cuts.first, action->id};
    open_node(search, target_id);
}

static void expand(AStar *search, NodeId id, size_t applicable) {
    if (search->reads_facts)
        layout_facts(search->fd_task->layout, search->view.packed, search->facts);
    search->nodes.items[id].is_open = false;
    if (!search->nodes.items[id].is_expanded && view_is_goal(&search->view, search->fd_task) &&
        observe(search, MOMENT_END, NO_ID))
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

static bool make_room(AStar *search, Cost spent, size_t successors, Work *work) {
    if (spent > LIMIT_PLAN_COST)
        return work_note(work,
                         FAIL(work->error, ERROR_SIZE, "not finished: costs grow past 18 digits"));
    if (search->arrivals.count + successors >= NO_ID - 1)
        return work_note(work, FAIL(work->error, ERROR_SIZE,
                                    "not finished: the search by cost needs more than %u edges",
                                    NO_ID - 1));
    return WORK_RESERVE(work, search->nodes, successors) &&
           WORK_RESERVE(work, search->arrivals, successors) &&
           WORK_RESERVE(work, search->open, successors + 1);
}

bool astar_step(AStar *search, Work *work) {
    if (!work_note(work, budget_poll(work->budget, work->error)))
        return false;
    const CostEntry entry = cost_queue_pop(&search->open);
    AStarNode *node = &search->nodes.items[entry.id];
    if (!node->is_open || entry.cost != node->spent + node->estimate)
        return true;
    view_load(&search->view, search->fd_task, intern_key(&search->keys, entry.id));
    if (raise_estimate(search, node, work->budget)) {
        node->is_open = false;
        if (node->estimate != COST_DEAD_END)
            open_node(search, entry.id);
        return true;
    }
    const size_t applicable =
        successor_generator_applicable(&search->heuristic->pruned->successor_generator,
                                       search->fd_task, &search->view, search->applicable);
    if (!make_room(search, node->spent, applicable, work)) {
        open_node(search, entry.id);
        return false;
    }
    expand(search, entry.id, applicable);
    cost_heuristic_note_expansion(search->heuristic, &search->view, entry.cost, applicable,
                                  work->budget);
    return true;
}
