/* Up to LANE_COUNT states side by side, one in each lane. A test of one value in all of them is
 * then one vector operation. */
#pragma once

#include "analysis/finite_domain/layout.h"
#include "base/lanes.h"

/* A number for each lane. */
typedef uint32_t Column[LANE_COUNT];
/* Loops over a column go by blocks of so many lanes, so that they are vectorised. */
enum { COLUMN_BLOCK = 32 };

typedef struct {
    const StateLayout *layout;
    size_t count;
    Lanes used;
    Lanes *holds;       /* by value */
    Word *present;      /* the values that hold in some lane, and perhaps others */
    IdVector scattered; /* those of them that belong to large variables */
    Lanes *bits;        /* of the packed states */
} StateLanes;

StateLanes state_lanes_new(const StateLayout *layout);
void state_lanes_free(StateLanes *states);
/* The packed states begin `stride` words apart. */
void state_lanes_load(StateLanes *states, const Word *packed, size_t stride, size_t count);
/* Removes the lanes in which the condition is false. Not for a task with rules or fluents. */
void state_lanes_filter(const StateLanes *states, const Condition *condition, Lanes *lanes);
/* Writes the value of each variable in each of `count` consecutive packed states. */
void state_columns(const StateLayout *layout, const Word *packed, size_t count, Column *values);
