/* Which untimed atoms a plan can do without.
 *
 * That is a search for a short enough walk that keeps off some edges. One breadth-first search does
 * it for 64 choices of edges at once, one in each bit of a word, and visits a node again only when
 * a new bit reaches it. */
#pragma once

#include "ddnnf/reason/graph/events.h"

/* Positions among the atoms of some events. The two may be the same. */
typedef struct {
    uint32_t first, second;
} AtomPair;

typedef VECTOR(AtomPair) AtomPairs;

/* Keeps only the pairs of which every plan has at least one atom. */
MUST_CHECK bool keep_unavoidable(const Events *events, AtomPairs *pairs, Work *work);

/* Finds a shortest plan without the atom, which must exist, and adds to `times` how often it has
 * each event. The atom may be NO_ID. */
MUST_CHECK bool tally_plan_avoiding(const Events *events, uint32_t atom, uint32_t *times,
                                    Work *work);
