/* Divides work among methods by their shares (stride scheduling). Starts as {0}. */
#pragma once

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_METHODS = 10, TURN_WORK = 200000 };

typedef struct {
    uint64_t due[MOST_METHODS]; /* when each has its next turn, on the clock `now` */
    uint64_t now;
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
static inline void turns_charge(Turns *turns, size_t method, uint32_t share, uint64_t work) {
    assert(share > 0);
    turns->due[method] += (work + TURN_WORK / 16) / share + 1;
}
