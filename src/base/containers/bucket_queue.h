/* A priority queue for many ids with few distinct priorities. It orders them as heap.h does, but of
 * equal ones the latest comes first. A queue starts as {0}. */
#pragma once

#include "base/containers/heap.h"
#include "base/containers/intern.h"

typedef struct {
    Interner priorities;
    VECTOR(IdVector) buckets; /* by priority */
    Heap filled;              /* the buckets that are not empty */
    HeapEntry latest;         /* the bucket that was last pushed to */
} BucketQueue;

void bucket_queue_push(BucketQueue *queue, HeapEntry entry);
/* Both need a queue that is not empty. */
HeapEntry bucket_queue_first(const BucketQueue *queue);
void bucket_queue_pop(BucketQueue *queue);
/* Leaves it empty. */
void bucket_queue_free(BucketQueue *queue);

static inline bool bucket_queue_is_empty(const BucketQueue *queue) {
    return !queue->filled.count;
}
