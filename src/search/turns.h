/* Divides work among methods by their shares (stride scheduling). Starts as {0}. */
#pragma once

#include "base/ticks.h"

#include <assert.h>

enum { MOST_METHODS = 11, TURN_TICKS = 200000 };

typedef struct {
    Ticks due[MOST_METHODS]; /* when each has its next turn, on the clock `now` */
    Ticks now;
} Turns;

/* The method whose turn it is. Some share must be positive; a method with none saves nothing up. */
static inline size_t turns_next(Turns *turns, const uint32_t *shares, size_t count) {
    size_t next = 0;
    for (size_t i = 0; i < count; i++) {
        if (turns->due[i] < turns->now)
            turns->due[i] = turns->now;
        if (shares[i] && (!shares[next] || turns->due[i] < turns->due[next]))
            next = i;
    }
    turns->now = turns->due[next];
    return next;
}

/* Even a turn without work counts, so that no method can keep the others waiting. */
static inline void turns_charge(Turns *turns, size_t method, uint32_t share, Ticks work) {
    assert(share > 0);
    turns->due[method] += (work + TURN_TICKS / 16) / share + 1;
}
