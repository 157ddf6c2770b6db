/* Minimal sets of constraints that leave no plan.
 *
 * Deletion-based: members are tried for removal in their order. An engine's core only saves tests
 * whose outcome it implies, so the set is the same whichever engine answers. */
#pragma once

#include "explain/inquiry.h"

/* No plan in the scope satisfies `fixed`, which may be NULL. Sets `conflict` to the positions of a
 * minimal set of the scope's constraints of which that is still true. */
MUST_CHECK bool conflict_minimal(Portfolio *portfolio, PlanScope scope, const Query *fixed,
                                 Budget *budget, IdVector *conflict, Error *error);

/* The ids without the one at `position`. The caller frees them. */
IdVector ids_without(const IdVector *ids, size_t position);
