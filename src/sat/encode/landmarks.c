#include "sat/encode/landmarks.h"

#include "sat/encode/relaxed_task.h"

#include <string.h>

/* Each landmark costs a pass over the relaxation. Those found within this many visits will do. */
enum { MOST_WORK = 50000000 };

typedef enum { ZONE_NONE, ZONE_GOAL, ZONE_START } Zone;

typedef struct Cutter {
    RelaxedTask *relaxed;
    Word *spent;          /* operators that are in a landmark, and so cost nothing now */
    uint32_t *costs;      /* for each node, its h^max; NO_ID if it is out of reach */
    uint8_t *zones;       /* for each node */
    uint32_t *missing;    /* for each action, how many of its needs are not reached */
    uint32_t *supporters; /* for each action, the dearest of its needs, or NO_ID */
    IdVector queue, later;
    size_t work;
} Cutter;

static Cutter *cutter_new(const Task *task, const Invariants *invariants) {
    Cutter *cutter = NEW(Cutter);
    const RelaxedTask *relaxed = cutter->relaxed =
        relaxed_task_new(task, invariants->useless_operators);
    cutter->spent = bitset_new(task->operator_count);
    cutter->costs = NEW_ARRAY(uint32_t, relaxed->node_count);
    cutter->zones = NEW_ARRAY(uint8_t, relaxed->node_count);
    cutter->missing = NEW_ARRAY(uint32_t, relaxed->owners.count);
    cutter->supporters = NEW_ARRAY(uint32_t, relaxed->owners.count);
    return cutter;
}

static void cutter_free(Cutter *cutter) {
    if (!cutter)
        return;
    relaxed_task_free(cutter->relaxed);
    free(cutter->spent);
    free(cutter->costs);
    free(cutter->zones);
    free(cutter->missing);
    free(cutter->supporters);
    VECTOR_FREE(cutter->queue);
    VECTOR_FREE(cutter->later);
    free(cutter);
}

static bool costs_a_step(const Cutter *cutter, uint32_t action) {
    const OperatorId owner = cutter->relaxed->owners.items[action];
    return owner != NO_ID && !bitset_has(cutter->spent, owner);
}

/* Fires the actions that were waiting for just this node. */
static void settle(Cutter *cutter, uint32_t node) {
    const IdList consumers = list_at(&cutter->relaxed->consumers, node);
    VECTOR_EACH (action, consumers) {
        if (--cutter->missing[*action])
            continue;
        cutter->supporters[*action] = node;
        const bool paid = costs_a_step(cutter, *action);
        const IdList reached = list_at(&cutter->relaxed->reaches, *action);
        IdVector *queue = paid ? &cutter->later : &cutter->queue;
        VECTOR_EACH (next, reached)
            if (cutter->costs[node] + paid < cutter->costs[*next]) {
                cutter->costs[*next] = cutter->costs[node] + paid;
                VECTOR_PUSH(*queue, *next);
            }
    }
}

static void compute_costs(Cutter *cutter) {
    const RelaxedTask *relaxed = cutter->relaxed;
    memset(cutter->costs, 0xff, relaxed->node_count * sizeof *cutter->costs);
    for (uint32_t action = 0; action < relaxed->owners.count; action++) {
        cutter->missing[action] = list_at(&relaxed->needs, action).count;
        cutter->supporters[action] = NO_ID;
    }
    cutter->costs[NODE_START] = 0;
    VECTOR_PUSH(cutter->queue, NODE_START);
    for (uint32_t cost = 0; cutter->queue.count; cost++) {
        for (size_t i = 0; i < cutter->queue.count; i++)
            if (cutter->costs[cutter->queue.items[i]] == cost)
                settle(cutter, cutter->queue.items[i]);
        const IdVector done = cutter->queue;
        cutter->queue = cutter->later;
        cutter->later = done;
        cutter->later.count = 0;
    }
    cutter->work += relaxed->needs.ids.count + relaxed->reaches.ids.count;
}

static void enter(Cutter *cutter, uint32_t node, Zone zone) {
    if (cutter->zones[node] != ZONE_NONE)
        return;
    cutter->zones[node] = (uint8_t)zone;
    VECTOR_PUSH(cutter->queue, node);
}

/* The nodes from which the goal is free. */
static void mark_goal_zone(Cutter *cutter) {
    memset(cutter->zones, ZONE_NONE, cutter->relaxed->node_count);
    enter(cutter, NODE_GOAL, ZONE_GOAL);
    while (cutter->queue.count) {
        const IdList achievers = list_at(&cutter->relaxed->achievers, VECTOR_POP(cutter->queue));
        VECTOR_EACH (action, achievers)
            if (cutter->supporters[*action] != NO_ID && !costs_a_step(cutter, *action))
                enter(cutter, cutter->supporters[*action], ZONE_GOAL);
    }
}

static bool enters_goal_zone(const Cutter *cutter, IdList reached) {
    VECTOR_EACH (node, reached)
        if (cutter->zones[*node] == ZONE_GOAL)
            return true;
    return false;
}

/* The operators by which a plan can first enter the goal zone. */
static IdVector find_cut(Cutter *cutter) {
    const RelaxedTask *relaxed = cutter->relaxed;
    IdVector cut = {0};
    mark_goal_zone(cutter);
    enter(cutter, NODE_START, ZONE_START);
    while (cutter->queue.count) {
        const uint32_t node = VECTOR_POP(cutter->queue);
        const IdList consumers = list_at(&relaxed->consumers, node);
        VECTOR_EACH (action, consumers) {
            if (cutter->supporters[*action] != node)
                continue;
            const IdList reached = list_at(&relaxed->reaches, *action);
            if (enters_goal_zone(cutter, reached)) {
                VECTOR_PUSH(cut, relaxed->owners.items[*action]);
                continue;
            }
            VECTOR_EACH (next, reached)
                enter(cutter, *next, ZONE_START);
        }
    }
    ids_sort_unique(&cut);
    return cut;
}

static uint32_t *find_detours(const Cutter *cutter, const Task *task) {
    uint32_t *detours = ids_new_unset(task->operator_count);
    for (uint32_t action = 0; action < cutter->relaxed->owners.count; action++) {
        const OperatorId owner = cutter->relaxed->owners.items[action];
        if (owner == NO_ID || cutter->supporters[action] == NO_ID)
            continue;
        const uint32_t detour =
            cutter->costs[cutter->supporters[action]] + costs_a_step(cutter, action);
        if (detour < detours[owner])
            detours[owner] = detour;
    }
    return detours;
}

bool landmarks_find(Landmarks *landmarks, const Task *task, const Invariants *invariants,
                    Budget *budget, Error *error) {
    if (landmarks->detours)
        return true;
    if (!landmarks->cutter)
        landmarks->cutter = cutter_new(task, invariants);
    Cutter *cutter = landmarks->cutter;
    for (;;) {
        if (!budget_poll(budget, error))
            return false;
        compute_costs(cutter);
        const uint32_t left = invariants->unsolvable ? NO_ID : cutter->costs[NODE_GOAL];
        const uint32_t bound = left == NO_ID ? NO_ID : left + (uint32_t)landmarks->sets.count;
        if (bound > landmarks->least_length)
            landmarks->least_length = bound;
        if (left == 0 || left == NO_ID || cutter->work > MOST_WORK)
            break;
        const IdVector cut = find_cut(cutter);
        VECTOR_EACH (op, cut)
            bitset_add(cutter->spent, *op);
        VECTOR_PUSH(landmarks->sets, cut);
    }
    landmarks->detours = find_detours(cutter, task);
    cutter_free(cutter);
    landmarks->cutter = NULL;
    return true;
}

void landmarks_free(Landmarks *landmarks) {
    cutter_free(landmarks->cutter);
    VECTOR_EACH (set, landmarks->sets)
        VECTOR_FREE(*set);
    VECTOR_FREE(landmarks->sets);
    free(landmarks->detours);
}
