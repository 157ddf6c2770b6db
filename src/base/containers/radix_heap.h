/* A priority queue of ids for Dijkstra's algorithm (Ahuja, Mehlhorn, Orlin and Tarjan, JACM 1990).
 * No key may be less than the last one popped, until a pop has found the heap empty. Equal keys
 * leave in the order in which they came. A heap starts as {0}. */
#pragma once

#include "base/containers/vector.h"

typedef struct {
    uint32_t key, id;
} RadixEntry;

typedef struct {
    VECTOR(RadixEntry) buckets[33]; /* by the highest bit in which a key differs from `least` */
    uint32_t least;
    uint64_t filled; /* a bit for each bucket */
    size_t popped;   /* from the first bucket */
} RadixHeap;

static inline void radix_heap_push(RadixHeap *heap, uint32_t key, uint32_t id) {
    const int bucket = key == heap->least ? 0 : 32 - __builtin_clz(key ^ heap->least);
    VECTOR_PUSH(heap->buckets[bucket], (RadixEntry){key, id});
    heap->filled |= (uint64_t)1 << bucket;
}

/* False if the heap is empty. */
static inline bool radix_heap_pop(RadixHeap *heap, RadixEntry *entry) {
    if (heap->popped == heap->buckets[0].count) {
        heap->popped = heap->buckets[0].count = heap->least = 0;
        if (!(heap->filled &= ~(uint64_t)1))
            return false;
        const int next = __builtin_ctzll(heap->filled);
        heap->filled &= heap->filled - 1;
        heap->least = UINT32_MAX;
        VECTOR_EACH (moved, heap->buckets[next])
            heap->least = moved->key < heap->least ? moved->key : heap->least;
        VECTOR_EACH (moved, heap->buckets[next])
            radix_heap_push(heap, moved->key, moved->id);
        heap->buckets[next].count = 0;
    }
    *entry = heap->buckets[0].items[heap->popped++];
    return true;
}

static inline void radix_heap_free(RadixHeap *heap) {
    for (size_t i = 0; i < COUNT_OF(heap->buckets); i++)
        VECTOR_FREE(heap->buckets[i]);
}
