/* The budget of one question, as a long computation sees it.
 *
 * Failure sticks: after it nothing more is allocated and every poll fails, so a pass may ask for
 * all its blocks and then test once. */
#pragma once

#include "base/budget.h"
#include "base/containers/vector.h"

typedef struct {
    Budget *budget;
    Error *error;
    bool failed;
    unsigned polls;
} Work;

enum { POLLS_PER_CHECK = 128, CACHE_LINE = 64, BYTES_PER_TICK = 16 };

/* False when the work must stop. Cheap enough for each node, since only some calls ask the budget.
 */
static inline bool work_poll(Work *work) {
    if (work->polls++ % POLLS_PER_CHECK == 0 && !work->failed)
        work->failed = !budget_poll(work->budget, work->error);
    return !work->failed;
}

/* The same, for the given amount of work. */
static inline bool work_spend(Work *work, size_t ticks) {
    ticks_add(ticks);
    return work_poll(work);
}

/* A zeroed block, or NULL once the work has failed. */
static inline void *work_alloc(Work *work, size_t count, size_t size) {
    void *block = work->failed ? NULL : budget_alloc(work->budget, count, size, work->error);
    work->failed = !block;
    ticks_add(block ? count * size / BYTES_PER_TICK : 0);
    return block;
}

/* The same, starting at a cache line, for elements that would otherwise each straddle two. */
static inline void *work_alloc_lines(Work *work, size_t count, size_t size) {
    unsigned char *block = work_alloc(work, count + CACHE_LINE / size + 1, size);
    if (!block)
        return NULL;
    const size_t offset = CACHE_LINE - (uintptr_t)block % CACHE_LINE;
    block[offset - 1] = (unsigned char)offset;
    return block + offset;
}

static inline void work_free_lines(void *lines) {
    unsigned char *start = lines;
    free(start ? start - start[-1] : NULL);
}

static inline bool work_note(Work *work, bool succeeded) {
    work->failed |= !succeeded;
    return !work->failed;
}

#define WORK_ARRAY(work, Type, count) ((Type *)work_alloc((work), (count), sizeof(Type)))
#define WORK_LINES(work, Type, count) ((Type *)work_alloc_lines((work), (count), sizeof(Type)))
/* Makes room for `more` further elements. */
#define WORK_RESERVE(work, vector, more)                                                           \
    (!(work)->failed && work_note((work), VECTOR_TRY_RESERVE(vector, (vector).count + (more),      \
                                                             (work)->budget, (work)->error)))
