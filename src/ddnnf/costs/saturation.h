/* The distances in a projection under some costs, and the part of the costs that they rest on. */
#pragma once

#include "analysis/heuristics/pdb/projection.h"

typedef struct {
    const Projection *projection;
    uint32_t *label_costs;
    uint32_t *distances; /* by abstract state; HMAX_INFINITE for a dead end */
} CostSaturation;

/* `costs` is by operator of the finite-domain task. */
CostSaturation saturation_new(const Projection *projection, const uint32_t *costs);
void saturation_free(CostSaturation *saturation);
/* Lowers the finite distances to at most `cap`. */
void saturation_cap(CostSaturation *saturation, uint32_t cap);
/* Returns the costs that the distances rest on, summed over the operators, and subtracts them from
 * `costs`. It then adds `earlier` to the distances. Either may be NULL. */
uint64_t saturation_spend(CostSaturation *saturation, uint32_t *costs, const uint32_t *earlier);

/* What the time for each of these grows with. */
static inline size_t saturation_size(const Projection *projection) {
    return projection->transition_count + projection->first_action[projection->label_count] + 1;
}
