/* A binary heap of ids by cost. Unlike base/containers/radix_heap.h it takes whole costs, breaks
 * ties, and allows a key below the last one popped, which an inconsistent heuristic gives. Starts
 * as {0}. */
#pragma once

#include "task/task.h"

typedef struct {
    Cost cost;
    uint32_t tie, id;
} CostEntry;

typedef VECTOR(CostEntry) CostQueue;

static inline bool entry_precedes(CostEntry a, CostEntry b) {
    return a.cost != b.cost ? a.cost < b.cost : a.tie != b.tie ? a.tie < b.tie : a.id > b.id;
}

static inline void cost_queue_push(CostQueue *queue, CostEntry entry) {
    VECTOR_PUSH(*queue, entry);
    size_t place = queue->count - 1;
    for (; place && entry_precedes(entry, queue->items[(place - 1) / 2]); place = (place - 1) / 2)
        queue->items[place] = queue->items[(place - 1) / 2];
    queue->items[place] = entry;
}

/* The queue must not be empty. */
static inline CostEntry cost_queue_pop(CostQueue *queue) {
    const CostEntry first = queue->items[0], last = VECTOR_POP(*queue);
    size_t place = 0;
    for (size_t child = 1; child < queue->count; place = child, child = 2 * child + 1) {
        child += child + 1 < queue->count &&
                 entry_precedes(queue->items[child + 1], queue->items[child]);
        if (!entry_precedes(queue->items[child], last))
            break;
        queue->items[place] = queue->items[child];
    }
    queue->items[place] = last;
    return first;
}
