/* Which untimed atoms the walks to each node have and lack, for one batch of lanes after another.
 *
 * The walks are those within so many steps, so a later time only ever adds lanes. Only changes are
 * passed on and recorded, and the pass ends once there are none, however loose the horizon. */
#pragma once

#include "ddnnf/reason/atoms/lanes.h"
#include "ddnnf/reason/graph/events.h"

/* What a value holds, and so how many vectors it has: the lanes whose atom some walk has, and
 * perhaps then those whose atom some walk lacks. */
typedef enum { ONLY_HAS = 1, HAS_AND_LACKS = 2 } PrefixSides;

typedef struct {
    NodeId node;
    uint32_t previous; /* the node's change before this one */
    uint32_t value;    /* among `values`; NO_ID if it is still in `arriving` */
} PrefixChange;

typedef struct {
    const Events *events;
    PrefixSides sides;

    Lanes used;     /* by the batch */
    Lanes *holding; /* for each event */
    Lanes repeated; /* with ONLY_HAS; includes the atoms that hold on two edges of one plan */

    VECTOR(PrefixChange) changes; /* by time, and then by node */
    VECTOR(Lanes) values;         /* for the changes of the nodes that have steps to spare */
    size_t *first_change;         /* for each time 0..limit + 1 */
    uint32_t *latest;             /* each node's last change */

    /* A value for each node. Most nodes are on plans at one time only, and keep theirs here. A pass
     * may use the place of each other node, and of these once it has read them. */
    Lanes *arriving;
    bool *touched;
} Prefixes;

/* To be freed even after a failure. */
MUST_CHECK bool prefixes_init(Prefixes *prefixes, const Events *events, PrefixSides sides,
                              Work *work);
void prefixes_free(Prefixes *prefixes);
/* For the LANE_COUNT atoms from position `first` on. */
MUST_CHECK bool prefixes_run(Prefixes *prefixes, size_t first, Work *work);

static inline const Lanes *prefixes_value(const Prefixes *prefixes, size_t change) {
    const PrefixChange own = prefixes->changes.items[change];
    return own.value == NO_ID ? prefixes->arriving + (size_t)own.node * prefixes->sides
                              : prefixes->values.items + (size_t)own.value * prefixes->sides;
}

/* The value of a node at a time at which a plan can be in it. Times must not rise between calls. */
static inline const Lanes *prefixes_rewind(Prefixes *prefixes, NodeId node, uint32_t time) {
    uint32_t *change = &prefixes->latest[node];
    while (*change >= prefixes->first_change[time + 1])
        *change = prefixes->changes.items[*change].previous;
    return prefixes_value(prefixes, *change);
}
