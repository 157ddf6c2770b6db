/* One pass over a graph answers the same question for LANE_COUNT atoms. */
#pragma once

#include "base/lanes.h"

/* Of the walks in question, the lanes whose atom some of them has, and some of them lacks. */
typedef struct {
    Lanes has, lacks;
} Sides;

static inline void sides_unite(Sides *sides, const Sides *other) {
    sides->has |= other->has;
    sides->lacks |= other->lacks;
}

static inline bool sides_differ(const Sides *a, const Sides *b) {
    const Lanes difference = (a->has ^ b->has) | (a->lacks ^ b->lacks);
    return lanes_any(&difference);
}
