#include "base/containers/bucket_queue.h"

void bucket_queue_push(BucketQueue *queue, HeapEntry entry) {
    HeapEntry *latest = &queue->latest;
    if (!queue->buckets.count || latest->key != entry.key || latest->tie != entry.tie) {
        const int64_t priority[] = {entry.key, entry.tie};
        *latest = (HeapEntry){entry.key, entry.tie,
                              intern(&queue->priorities, priority, sizeof priority)};
    }
    if (latest->id == queue->buckets.count)
        VECTOR_PUSH(queue->buckets, (IdVector){0});
    IdVector *bucket = &queue->buckets.items[latest->id];
    if (!bucket->count)
        heap_push(&queue->filled, *latest);
    VECTOR_PUSH(*bucket, entry.id);
}

HeapEntry bucket_queue_first(const BucketQueue *queue) {
    HeapEntry first = queue->filled.items[0];
    first.id = VECTOR_LAST(queue->buckets.items[first.id]);
    return first;
}

void bucket_queue_pop(BucketQueue *queue) {
    IdVector *bucket = &queue->buckets.items[queue->filled.items[0].id];
    if (--bucket->count)
        return;
    heap_pop(&queue->filled);
    VECTOR_FREE(*bucket);
}

void bucket_queue_free(BucketQueue *queue) {
    intern_free(&queue->priorities);
    id_vectors_free(queue->buckets.items, queue->buckets.count);
    VECTOR_FREE(queue->filled);
    *queue = (BucketQueue){0};
}
