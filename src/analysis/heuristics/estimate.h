/* A lower bound on the steps from a state to the goal. */
#pragma once

#include <stdint.h>

typedef uint32_t Estimate;
/* The goal is out of reach at any horizon. It fits in 16 bits, and exceeds every horizon. */
enum { ESTIMATE_DEAD_END = UINT16_MAX };

static inline Estimate estimate_max(Estimate a, Estimate b) {
    return a > b ? a : b;
}
