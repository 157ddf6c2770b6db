/* What a monitor's probes (query/monitor.h) read on each edge of a graph, and their outlook: what
 * they can still read on the way from a node to a goal.
 *
 * The outlook lets the monitor decide early: "o occurs" is false in a node from which no o can be
 * reached, and true in one from which no goal can be reached without. It depends on the node alone,
 * so it only ever merges nodes of the product. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"
#include "query/monitor.h"

typedef struct {
    Cost least, most;
} CostRange;

/* A goal may be reached from a node with a test holding on the way, or without. */
enum { CAN_HIT = 1, CAN_MISS = 2 };

typedef struct {
    int64_t *by_operator;   /* where the value depends on nothing else */
    Word *on_edge, *at_end; /* where a test holds */
    uint8_t *outlooks;      /* by node */
    Cost *edge_costs;
    CostRange *costs_to_come;
} ProbeTable;

typedef struct {
    const Circuit *graph;
    const Monitor *monitor;
    ProbeTable *tables;
    Reading *items; /* one for each probe, as last set by the functions below */
} Readings;

/* To be freed even after a failure. */
MUST_CHECK bool readings_init(Readings *readings, const Circuit *graph, const Monitor *monitor,
                              Work *work);
void readings_free(Readings *readings);

const Reading *readings_at_start(Readings *readings);
/* `time` is the earliest at which the edge's target is reached in this way. */
const Reading *readings_on_edge(Readings *readings, size_t edge, uint32_t time);
const Reading *readings_at_end(Readings *readings, NodeId node);
