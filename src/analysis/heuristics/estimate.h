/* A lower bound on the steps from a state to the goal. */
#pragma once

#include <stdint.h>

typedef uint32_t Estimate;
/* The goal is out of reach at any horizon. It fits in 16 bits, and exceeds every horizon. */
enum { ESTIMATE_DEAD_END = UINT16_MAX };

/* A finite bound, which must not pass for a dead end. */
static inline Estimate estimate_of(uint32_t steps) {
    return steps < ESTIMATE_DEAD_END ? steps : ESTIMATE_DEAD_END - 1;
}

static inline Estimate estimate_max(Estimate a, Estimate b) {
    return a > b ? a : b;
}
