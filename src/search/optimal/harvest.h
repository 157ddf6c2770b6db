/* The part of a search's graph that lies on plans within a cost. It is found backwards from the
 * goals, and so takes time for that part only. It has all such plans if the cost is below the
 * search's frontier, and dearer ones too. */
#pragma once

#include "search/optimal/astar.h"

/* Starts as {0}. */
typedef struct {
    CostGraph graph;
    IdVector originals; /* by node: the search's */
    Cost most;
    bool is_whole; /* the search had all plans within that */
} Crop;

/* Replaces a crop of this search, unless it is already the whole one. */
MUST_CHECK bool harvest_crop(AStar *search, Cost most, Crop *crop, Work *work);
void crop_free(Crop *crop);
MUST_CHECK bool harvest_circuit(const AStar *search, const Crop *crop, uint32_t horizon,
                                Circuit **circuit, Work *work);
/* Sets least[o] to the cost of the cheapest of them with operator o, or to INT64_MAX. */
MUST_CHECK bool harvest_operators(AStar *search, Cost most, Cost *least, Work *work);
