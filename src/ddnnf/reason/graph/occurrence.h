/* The commonest product: with the query that a test holds somewhere on a plan, or nowhere.
 *
 * A node has at most two copies, for before the test has held and after. The distances of the
 * latter are known, and those of the former can be found on the graph itself. So the live part is
 * written at once, and nothing is built only to be trimmed. */
#pragma once

#include "ddnnf/reason/graph/readings.h"

/* As circuit_condition, given the readings of a monitor whose one probe is the test. */
Circuit *circuit_by_occurrence(const Readings *readings, bool wanted, uint32_t **origins,
                               Work *work);
