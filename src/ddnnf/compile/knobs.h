#pragma once
#include <stdio.h>
#include <stdlib.h>
#define KNOB(name, fallback)                                                                       \
    ({                                                                                             \
        static double v_;                                                                          \
        static int set_;                                                                           \
        if (!set_) {                                                                               \
            const char *s_ = getenv("K_" name);                                                    \
            v_ = s_ ? atof(s_) : (fallback);                                                       \
            set_ = 1;                                                                              \
        }                                                                                          \
        v_;                                                                                        \
    })
