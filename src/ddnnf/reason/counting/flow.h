/* Counting forwards. The plans through an edge at some step are the walks that reach its source
 * just before, times the ways to finish from its target in the steps that are left. */
#pragma once

#include "ddnnf/parallel.h"
#include "ddnnf/reason/counting/completions.h"

typedef struct {
    const Circuit *graph;
    size_t limbs;
    uint32_t time;
    /* For each node that is still in time, the walks that reach it in exactly `time` steps. */
    Limb *walks;
    Limb *completions; /* for each node; the caller spreads backward counts into it */

    /* The step under way. Each thread adds to walks of its own, which then join the first's. */
    struct {
        Limb *walks;
        IdVector carried; /* a node for each overflow */
    } arriving[MOST_PASS_THREADS];
    atomic_bool is_shared;
    NodeId pushed, joined; /* how many nodes of the window, and of the next one */
} Flow;

/* At time 0, with all completions zero. The graph is not empty. The walks gain a limb when they
 * overflow, which with the `limbs` of the count they never do. To be freed even after a failure. */
MUST_CHECK bool flow_init(Flow *flow, const Circuit *graph, size_t limbs, Work *work);
/* Takes one step. Unless `by_label` is NULL, adds to it the plans that have each label at that
 * step, for which `completions` must be those of the time after it. Without it, a step that the
 * budget stops can be resumed. */
void flow_advance(Flow *flow, Limb *by_label, Work *work);
/* The plans of exactly `time` steps. */
void flow_ended(const Flow *flow, mpz_t plans);
/* The walks at this time. To be freed even after a failure. */
NodeCounts flow_walks(const Flow *flow, Work *work);
void flow_free(Flow *flow);

static inline bool flow_reaches(const Flow *flow, NodeId node) {
    return circuit_in_time(flow->graph, node, flow->time) &&
           !wide_is_zero(flow->walks + node * flow->limbs, flow->limbs);
}
