/* Priority queues of nodes that take turns (Roeger and Helmert, ICAPS 2010). Starts as {0}. */
#pragma once

#include "base/containers/vector.h"

/* The lists of preferred operators have odd numbers. */
typedef enum {
    OPEN_FF,
    OPEN_FF_PREFERRED,
    OPEN_LANDMARKS,
    OPEN_LANDMARKS_PREFERRED,
    OPEN_NOVELTY,
    OPEN_LIST_COUNT,
} OpenListKind;

typedef struct {
    uint64_t priority; /* the least first, and then the oldest */
    uint32_t node;
} OpenEntry;

typedef struct {
    VECTOR(OpenEntry) heaps[OPEN_LIST_COUNT];
    int64_t turns[OPEN_LIST_COUNT];
} OpenLists;

void open_lists_free(OpenLists *open);
void open_push(OpenLists *open, OpenListKind list, uint64_t priority, uint32_t node);
/* These two need a list that is not empty. */
uint32_t open_first(const OpenLists *open, OpenListKind list);
void open_pop(OpenLists *open, OpenListKind list);
/* The list whose turn it is, or OPEN_LIST_COUNT if all are empty. */
OpenListKind open_choose(const OpenLists *open);
/* Gives the preferred operators extra turns, after progress. */
void open_boost(OpenLists *open);

static inline bool open_is_preferred(OpenListKind list) {
    return list % 2;
}
