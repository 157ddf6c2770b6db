/* The applicable actions of each state of a wave. The successor generator is walked once for all of
 * them, unless they are few. */
#pragma once

#include "analysis/finite_domain/pruned_task.h"

typedef struct {
    const PrunedTask *pruned;
    bool in_lanes;
    StateLanes states;
    Lanes *path, *where;
    Word *some;
    IdVector of_lane[LANE_COUNT];
} Applicables;

Applicables applicables_new(const PrunedTask *pruned);
void applicables_free(Applicables *applicables);
/* For up to LANE_COUNT packed states. */
void applicables_find(Applicables *applicables, const Word *packed, size_t count);
/* As view_load, for one of those. */
void applicables_view(const Applicables *applicables, size_t lane, const Word *packed,
                      StateView *view);
/* For one of those, which is in view. Valid until the next call. */
IdList applicables_of(Applicables *applicables, size_t lane, const StateView *view);
