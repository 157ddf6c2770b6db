/* Sleep sets (Godefroid, 1996) on a graph of plans: the steps that need not be tried, because
 * swapping independent steps turns any walk with them into one that comes earlier in rank.
 *
 * Two steps count as independent only where both of their orders are in the graph and end in the
 * same node. A route that tells the orders apart has given them different nodes, so it needs no
 * special care. The first plan with each multiset of operators takes no step that is asleep. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"

/* A bit for each of a node's first edges. Any further ones never sleep. */
typedef Word SleepSet;

static inline bool is_asleep(SleepSet set, size_t position) {
    return position < WORD_BITS && (set >> position & 1);
}

/* The set for the target of the node's edge at `position`, given the node's own. */
SleepSet sleep_set_after(const Circuit *graph, NodeId node, SleepSet asleep, size_t position);

/* Remembers from where no plan can be completed, so that no dead end is searched twice. */
typedef struct {
    uint32_t *latest; /* by node: its latest entry, plus one */
    VECTOR(struct DeadEnd) entries;
} DeadEnds;

DeadEnds dead_ends_new(const Circuit *graph, Work *work);
void dead_ends_free(DeadEnds *dead_ends);
/* With these steps asleep, no walk of exactly `steps` edges leads from the node to a goal. */
void dead_ends_add(DeadEnds *dead_ends, NodeId node, uint32_t steps, SleepSet asleep, Work *work);
bool dead_ends_have(const DeadEnds *dead_ends, NodeId node, uint32_t steps, SleepSet asleep);
