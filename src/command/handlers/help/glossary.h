/* The terms that `help` explains. Every example runs on the bundled example `talk`. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name;
    const char *other_names; /* separated by `|`; may be NULL */
    const char *meaning;
    const char *example; /* command lines, if any, each with a comment that says what it gives */
} Topic;

/* NULL past the last. */
const Topic *topic_at(size_t index);
/* By any of its names, also in the plural. NULL if there is none. */
const Topic *topic_find(const char *name);
