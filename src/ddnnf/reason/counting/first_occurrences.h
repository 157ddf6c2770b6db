/* The plans that have an untimed atom, counted by the edge at which it first holds.
 *
 * The walks that get there without it are all walks, less those that have had it. The latter need
 * following only through the nodes between two occurrences, and with few steps to spare most atoms
 * have few of those. */
#pragma once

#include "ddnnf/reason/counting/wide.h"
#include "ddnnf/reason/graph/events.h"

/* Whether the graph has steps to spare, but so few that a number for each node and time will fit.
 */
bool first_occurrences_suit(const Circuit *graph);
/* Adds to `plans`, which has `limbs` limbs for each atom of the events: as many as the graph's
 * count. Atoms that repeat over much of the graph are left out, and appended to `widespread`. */
MUST_CHECK bool count_first_occurrences(const Events *events, size_t limbs, Limb *plans,
                                        IdVector *widespread, Work *work);
