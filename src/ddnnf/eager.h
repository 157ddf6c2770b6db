/* PLANSCOPE_EAGER=1 lets tests reach with small tasks what otherwise only large ones would. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>

static inline bool is_eager(void) {
    const char *setting = getenv("PLANSCOPE_EAGER");
    return setting && *setting == '1';
}
