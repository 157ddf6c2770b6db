/* Passes that answer for a batch of atoms at a time share the batches out among threads. */
#pragma once

#include "base/work.h"

typedef struct {
    atomic_size_t next;
    size_t count;
} Batches;

/* False when none is left, or the work has failed. */
static inline bool batches_take(Batches *batches, size_t *batch, Work *work) {
    return work_poll(work) && (*batch = batches->next++) < batches->count;
}

/* Runs `worker` on up to work->threads threads, this one included, each with a Work of its own.
 * Each takes batches until none is left. Batches over few `edges` stay on this thread. */
void work_in_parallel(Work *work, size_t batches, size_t edges,
                      void (*worker)(void *context, Batches *batches, Work *work), void *context);
