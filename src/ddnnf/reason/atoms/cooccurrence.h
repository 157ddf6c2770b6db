/* Which untimed atoms occur together in a plan, for one batch of lanes after another.
 *
 * A plan through an edge has an atom if the walk before it, the edge or the walk after it does, and
 * lacks it if all three do. So a backward pass meets the prefixes on every edge. It need do so only
 * where they change, since an earlier time leaves more steps for the rest. */
#pragma once

#include "ddnnf/reason/atoms/prefixes.h"

typedef struct {
    Prefixes prefixes;
    Lanes *with_event;       /* a value for each event, of the plans that have it */
    Lanes *now, *later;      /* of the walks from each node to a goal, at two times */
    bool *changes, *changed; /* whether those may differ from the values a step later */
} Cooccurrence;

/* To be freed even after a failure. */
MUST_CHECK bool cooccurrence_init(Cooccurrence *cooccurrence, const Events *events, Work *work);
void cooccurrence_free(Cooccurrence *cooccurrence);
/* For the LANE_COUNT atoms from position `first` on. */
MUST_CHECK bool cooccurrence_run(Cooccurrence *cooccurrence, size_t first, Work *work);

/* Adds the sides of the plans that have the event. */
static inline void cooccurrence_add(const Cooccurrence *cooccurrence, uint32_t event,
                                    Sides *sides) {
    const Lanes *value =
        cooccurrence->with_event + event * vectors_of(cooccurrence->prefixes.sides);
    if (cooccurrence->prefixes.sides == HAS_AND_LACKS)
        sides_unite(sides, &(Sides){value[0], value[1]});
    else
        sides_unite(sides, &(Sides){{(*value)[0], (*value)[1]}, {(*value)[2], (*value)[3]}});
}
