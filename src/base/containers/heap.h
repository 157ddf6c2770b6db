/* A binary heap of ids. Unlike radix_heap.h it has wide keys, breaks ties, and allows a key below
 * the last one popped. A heap starts as {0}, and its least entry is the first. */
#pragma once

#include "base/containers/vector.h"

typedef struct {
    int64_t key;
    uint32_t tie, id; /* of equal keys the least tie comes first, and then the highest id */
} HeapEntry;

typedef VECTOR(HeapEntry) Heap;

static inline bool heap_precedes(HeapEntry a, HeapEntry b) {
    return a.key != b.key ? a.key < b.key : a.tie != b.tie ? a.tie < b.tie : a.id > b.id;
}

static inline void heap_push(Heap *heap, HeapEntry entry) {
    VECTOR_PUSH(*heap, entry);
    size_t place = heap->count - 1;
    for (; place && heap_precedes(entry, heap->items[(place - 1) / 2]); place = (place - 1) / 2)
        heap->items[place] = heap->items[(place - 1) / 2];
    heap->items[place] = entry;
}

/* The heap must not be empty. */
static inline HeapEntry heap_pop(Heap *heap) {
    const HeapEntry first = heap->items[0], last = VECTOR_POP(*heap);
    size_t place = 0;
    for (size_t child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child +=
            child + 1 < heap->count && heap_precedes(heap->items[child + 1], heap->items[child]);
        if (!heap_precedes(heap->items[child], last))
            break;
        heap->items[place] = heap->items[child];
    }
    heap->items[place] = last;
    return first;
}
