/* Which untimed atoms occur together in a plan, for one batch of lanes after another.
 *
 * A plan through an edge has an atom if the walk before it, the edge or the walk after it does, and
 * lacks it if all three do. So a backward pass meets the prefixes on every edge. It need do so only
 * where they change, since an earlier time leaves more steps for the rest. */
#pragma once

#include "ddnnf/reason/atoms/prefixes.h"

typedef struct {
    Sides sides;
    NodeId node;
} NodeSides;

typedef struct {
    Prefixes prefixes;
    Sides *with_event; /* for each event, of the plans that have it */
    /* The sides of the walks from each node to a goal take the place of the prefixes that arrive.
     * These wait for that while the node's sides of the later time are being read. */
    VECTOR(NodeSides) waiting;
} Cooccurrence;

/* To be freed even after a failure. */
MUST_CHECK bool cooccurrence_init(Cooccurrence *cooccurrence, const Events *events, Work *work);
void cooccurrence_free(Cooccurrence *cooccurrence);
/* For the LANE_COUNT atoms from position `first` on. */
MUST_CHECK bool cooccurrence_run(Cooccurrence *cooccurrence, size_t first, Work *work);
