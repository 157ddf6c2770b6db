/* The keys of a symmetry reduction, for many states at once. */
#pragma once

#include "analysis/finite_domain/state_lanes.h"
#include "analysis/symmetry/reduction.h"

/* One thread's memory for finding keys. */
typedef struct {
    const SymmetryReduction *reduction;
    StateLanes states;
    Lanes *points, *key;
} KeyMaker;

KeyMaker key_maker_new(const SymmetryReduction *reduction);
void key_maker_free(KeyMaker *maker);
/* Writes the keys of up to LANE_COUNT packed states. Both begin `stride` words apart. */
void key_maker_run(KeyMaker *maker, const Word *packed, size_t stride, size_t count, Word *keys);
