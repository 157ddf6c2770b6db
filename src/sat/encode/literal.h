/* A literal is twice its variable, plus one if it is negated. Variable 0 is always false, so the
 * constants are literals too and a zeroed table is all false. */
#pragma once

#include <stdint.h>

typedef uint32_t Lit;
enum { LIT_FALSE = 0, LIT_TRUE = 1 };

static inline Lit lit_not(Lit lit) {
    return lit ^ 1;
}

static inline uint32_t lit_variable(Lit lit) {
    return lit >> 1;
}
