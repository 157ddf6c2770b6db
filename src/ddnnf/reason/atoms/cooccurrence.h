/* Which untimed atoms occur together in a plan, for one batch of lanes after another.
 *
 * A plan through an edge has an atom if the walk before it, the edge or the walk after it does, and
 * lacks it if all three do. So a backward and a forward pass, each carrying the lanes that some
 * walk has and that some walk lacks, meet on every edge. Both take "within so many steps", which
 * only ever adds lanes, so they stop once nothing changes, however loose the horizon. */
#pragma once

#include "ddnnf/reason/atoms/lanes.h"
#include "ddnnf/reason/graph/events.h"

typedef struct {
    NodeId node;
    Sides sides;
} SidesChange;

/* What is wanted, besides `repeated`. */
typedef enum { FIND_REPEATED_ONLY, FIND_BETWEEN, FIND_WITH_EVENT } CooccurrenceResult;

typedef struct {
    const Events *events;
    Lanes *between;    /* for each node, the atoms that some plan has both before and after it */
    Sides *with_event; /* for each event, the sides of the plans that have it */
    Lanes repeated;    /* the atoms that hold on two edges of one plan */

    Lanes used;
    Lanes *holding; /* for each event */
    Sides *before, *before_next, *after;
    Word *touched;
    IdVector changed;
    VECTOR(SidesChange) undo; /* takes `after` back, round by round */
    VECTOR(size_t) round_starts;
} Cooccurrence;

/* To be freed even after a failure. */
MUST_CHECK bool cooccurrence_init(Cooccurrence *cooccurrence, const Events *events,
                                  CooccurrenceResult wanted, Work *work);
/* Lane i is atom first + i. */
MUST_CHECK bool cooccurrence_run(Cooccurrence *cooccurrence, size_t first, Work *work);
void cooccurrence_free(Cooccurrence *cooccurrence);
