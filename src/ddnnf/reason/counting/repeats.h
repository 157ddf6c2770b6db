/* The occurrences of an untimed atom that are not the last in their plan. Without them, the plans
 * through the atom's edges are each counted once.
 *
 * They are the walks to one of its edges, times the ways to finish that have it again. A node needs
 * that number only for the atoms that can come both before and after it. With few steps to spare
 * these are a handful out of thousands, so one backward pass carries a short list for each node. */
#pragma once

#include "ddnnf/reason/counting/completions.h"
#include "ddnnf/reason/graph/events.h"

/* Whether the graph has so few steps to spare that a number for each node and time will fit. */
bool repeats_suit(const Circuit *graph);
/* Adds to `repeats`, which has a number for each atom of the events, modulo its size. `walks` and
 * `completions` have the counts of each time. `limbs` are those of the count and of the walks. */
MUST_CHECK bool count_repeats(const Events *events, const NodeCounts *walks,
                              const NodeCounts *completions, size_t limbs, Limb *repeats,
                              Work *work);
