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
    /* For state_lanes_derive, from the first word of a state that has a derived fact: */
    Lanes *derived;      /* by fact */
    Word *derived_words; /* lane after lane */
} StateLanes;

StateLanes state_lanes_new(const StateLayout *layout);
void state_lanes_free(StateLanes *states);
/* The packed states begin `stride` words apart. */
void state_lanes_load(StateLanes *states, const Word *packed, size_t stride, size_t count);
/* Applies the rules to the states that are loaded, as the next two functions need. */
void state_lanes_derive(StateLanes *states);
/* As layout_facts, for the packed state of a lane. */
void state_lanes_facts(const StateLanes *states, size_t lane, const Word *packed, Word *facts);
/* Removes the lanes in which the condition is false. Not for a task with fluents. */
void state_lanes_filter(const StateLanes *states, const Condition *condition, Lanes *lanes);
/* Writes the value of each variable in each of `count` consecutive packed states. */
void state_columns(const StateLayout *layout, const Word *packed, size_t count, Column *values);
