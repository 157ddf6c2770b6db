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

/* A shortest plan without the atom. There must be one. `graph` is the one that the events mark. */
MUST_CHECK bool plan_avoiding(const Circuit *graph, const Events *events, uint32_t atom, Plan *plan,
                              Work *work);
