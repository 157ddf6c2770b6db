/* What a monitor's probes read on each edge of a graph, and what can still come after it.
 *
 * Knowing the future lets the monitor decide early: "o occurs" is false in a node from which no o
 * can be reached, and true in one from which no goal can be reached without. That depends on the
 * node alone, so it only ever merges nodes of the product. */
#pragma once

#include "ddnnf/circuit.h"
#include "ddnnf/reason/work.h"
#include "query/monitor.h"

typedef struct {
    const Circuit *graph;
    const Monitor *monitor;
    struct ProbeTable *tables;
    Reading *items; /* one for each probe, as last set by the functions below */
} Readings;

/* To be freed even after a failure. */
MUST_CHECK bool readings_init(Readings *readings, const Circuit *graph, const Monitor *monitor,
                              Work *work);
void readings_free(Readings *readings);

const Reading *readings_at_start(Readings *readings);
/* `time` is the earliest at which the edge's target is reached in this way. */
const Reading *readings_on_edge(Readings *readings, size_t edge, uint32_t time);
/* Edges with equal digests have equal readings. NO_ID unless all probes are tests, and few. */
uint32_t readings_digest(const Readings *readings, size_t edge);
const Reading *readings_at_end(Readings *readings, NodeId node);
