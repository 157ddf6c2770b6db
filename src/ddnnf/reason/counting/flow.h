/* Counting forwards. The plans through an edge at some step are the walks that reach its source
 * just before, times the ways to finish from its target in the steps that are left.
 *
 * No number exceeds the count of all plans, so all have that count's width. */
#pragma once

#include "ddnnf/reason/set.h"

typedef struct {
    const PlanGraph *graph;
    size_t limbs;
    uint32_t time;
    Limb *walks;       /* for each node, those that reach it in exactly `time` steps */
    Limb *completions; /* for each node; the caller spreads rounds into it */
    Limb *spare;
} Flow;

/* At time 0, with all completions zero. The set is counted and not empty; `graph` is its own or a
 * relabelled copy. To be freed even after a failure. */
MUST_CHECK bool flow_init(Flow *flow, const PlanSet *set, const PlanGraph *graph, Work *work);
/* Takes one step. Unless `by_label` is NULL, adds to it the plans that have each label at that
 * step, for which `completions` must hold the round of the time after it. */
void flow_advance(Flow *flow, Limb *by_label, Work *work);
void flow_free(Flow *flow);
