/* Two ways to share a pass among the threads of its budget: by batches of atoms, each of which
 * takes the whole graph, or by parts of a range of nodes. */
#pragma once

#include "ddnnf/circuit.h"

typedef struct {
    atomic_size_t next;
    size_t count;
} Batches;

/* False when none is left, or the work has failed. */
static inline bool batches_take(Batches *batches, size_t *batch, Work *work) {
    return work_poll(work) && (*batch = batches->next++) < batches->count;
}

/* Runs `worker` on several threads, this one included, each with a Work of its own. Each takes
 * batches until none is left. Batches over few `edges` stay on this thread. */
void work_in_parallel(Work *work, size_t batches, size_t edges,
                      void (*worker)(void *context, Batches *batches, Work *work), void *context);

enum { MOST_PASS_THREADS = 4 }; /* they share the memory bus */

static inline unsigned pass_threads(const Work *work) {
    return work->budget->threads < MOST_PASS_THREADS ? work->budget->threads : MOST_PASS_THREADS;
}

typedef struct {
    NodeRange nodes;
    unsigned thread; /* below pass_threads; no two parts that are visited at once share it */
} Part;

typedef struct {
    void *context;
    /* On any thread. It charges its ticks, but neither polls nor fails. */
    void (*visit)(void *context, Part part);
    /* NULL, or called for each part in order, on this thread, while no part is being visited. */
    void (*gather)(void *context, Part part);
    size_t ticks_per_node; /* roughly, for the size of the parts */
} PartPass;

/* Visits and gathers whole parts, until the work fails. `done` counts the nodes from the start of
 * the range that are behind, so that a later call can go on from there. */
void resume_pass(const PartPass *pass, NodeRange range, NodeId *done, Work *work);

static inline void pass_over_parts(const PartPass *pass, NodeRange range, Work *work) {
    resume_pass(pass, range, &(NodeId){0}, work);
}
