/* Which untimed atoms the walks to each node have and lack, for one batch of lanes after another.
 *
 * The walks are those within so many steps, so a later time only ever adds lanes. Only changes are
 * passed on and recorded, and the pass ends once there are none, however loose the horizon. */
#pragma once

#include "ddnnf/reason/atoms/lanes.h"
#include "ddnnf/reason/graph/events.h"

/* What a value holds: the lanes that some walk has, and perhaps then those that some walk lacks.
 * With at most half as many atoms as lanes, the two share one vector. */
typedef enum { ONLY_HAS, BOTH_IN_HALVES, HAS_AND_LACKS } PrefixSides;

static inline size_t vectors_of(PrefixSides sides) {
    return sides == HAS_AND_LACKS ? 2 : 1;
}

/* The lanes of a value's vector that say what is lacked. Flipped, they too gain a step's atoms. */
static inline const Lanes *lacking_lanes(PrefixSides sides, size_t vector) {
    static const Lanes LACKING[] = {
        {0}, {0, 0, ~(Word)0, ~(Word)0}, {~(Word)0, ~(Word)0, ~(Word)0, ~(Word)0}};
    return &LACKING[sides == BOTH_IN_HALVES ? 1 : 2 * vector];
}

static inline bool values_differ(const Lanes *a, const Lanes *b, size_t vectors) {
    const Lanes difference = (a[0] ^ b[0]) | (a[vectors - 1] ^ b[vectors - 1]);
    return lanes_any(&difference);
}

typedef struct {
    NodeId node;
    uint32_t previous; /* the node's change before this one */
} PrefixChange;

typedef struct {
    const Events *events;
    PrefixSides sides;

    Lanes no_steps[2]; /* the value of the empty walk */
    Lanes *holding;    /* for each event */
    Lanes repeated;    /* with ONLY_HAS; includes the atoms that hold on two edges of one plan */

    VECTOR(PrefixChange) changes; /* by time, and then by node */
    VECTOR(Lanes) values;         /* one for each change */
    size_t *first_change;         /* for each time 0..limit + 1 */
    uint32_t *latest;             /* each node's last change */

    Lanes *arriving; /* a value for each node */
    bool *touched;
} Prefixes;

/* To be freed even after a failure. */
MUST_CHECK bool prefixes_init(Prefixes *prefixes, const Events *events, PrefixSides sides,
                              Work *work);
void prefixes_free(Prefixes *prefixes);
/* For the LANE_COUNT atoms from position `first` on. */
MUST_CHECK bool prefixes_run(Prefixes *prefixes, size_t first, Work *work);

/* The value of a node at a time at which a plan can be in it. Times must not rise between calls. */
static inline const Lanes *prefixes_rewind(Prefixes *prefixes, NodeId node, uint32_t time) {
    uint32_t *change = &prefixes->latest[node];
    while (*change >= prefixes->first_change[time + 1])
        *change = prefixes->changes.items[*change].previous;
    return prefixes->values.items + (size_t)*change * vectors_of(prefixes->sides);
}
