/* The finite-domain task that the compiler searches, and its admissible heuristics. Threads that
 * expand states share them and only read them. */
#pragma once

#include "analysis/analysis.h"
#include "analysis/heuristics/landmark_count.h"
#include "analysis/heuristics/pdb/cost_partitioning.h"

typedef enum {
    HEURISTICS_QUICK,    /* the landmark count, which costs next to nothing */
    HEURISTICS_THOROUGH, /* and h^2, pattern databases, and LM-cut beyond STRIPS */
    HEURISTICS_ALL,
} HeuristicEffort;

typedef struct {
    const PrunedTask *pruned;
    const FdTask *fd_task; /* the pruned task's */
    PrunedTask *own;       /* unless it is the analysis's */
    LandmarkCount landmark_count;
    HeuristicEffort effort;
    RelaxedTask *relaxed;          /* NULL to do without LM-cut */
    PdbTablesVector partitionings; /* the tuner's, which it changes between rounds */
} Heuristics;

/* Over the operators in `allowed`, or all if it is NULL. NULL if the budget ends. */
Heuristics *heuristics_new(Analysis *analysis, const Word *allowed, HeuristicEffort effort,
                           Budget *budget, Error *error);
void heuristics_free(Heuristics *heuristics);
