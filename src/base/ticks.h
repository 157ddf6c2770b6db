/* Work is measured in ticks, an estimate of memory accesses, as in Kissat (Biere and others, SAT
 * Competition 2020). Whatever divides or limits work reads ticks, and so does the same on every
 * run. Seconds are only for the limits that the user gives, and for drawing.
 *
 * Inner loops add what they do to their thread's counter, and `budget_poll` charges that to the
 * budget. The weights are chosen so that a megatick takes about a millisecond. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef int64_t Ticks;

#define MEGATICKS(count) ((Ticks)((count)*1e6))

/* The default efforts for work that an answer can do without. */
#define EFFORT_GLANCE MEGATICKS(50)  /* nobody notices it */
#define EFFORT_MOMENT MEGATICKS(500) /* it does not break a train of thought */
#define EFFORT_WAIT MEGATICKS(3000)  /* for what is worth waiting for */

/* The weight of an access to a large table at a random place. */
enum { TICKS_PER_CACHE_MISS = 40 };

extern _Thread_local Ticks thread_ticks;

static inline void ticks_add(size_t count) {
    thread_ticks += (Ticks)count;
}

/* All the work of the calling thread so far. */
static inline Ticks ticks_now(void) {
    return thread_ticks;
}
