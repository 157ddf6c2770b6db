/* Which of the user's limits is in the way: the route, the cost bound, a trajectory constraint, or
 * the horizon. The inquiry has lifted its bounds, and the scopes here start with them. */
#pragma once

#include "explain/why/explanation.h"

/* No plan in the scope satisfies `query`, which may be NULL. Explains that, unless no limit is to
 * blame: *hopeless is then set, as no plan of any length satisfies it even without them. */
MUST_CHECK bool blame_limits(Inquiry *inquiry, PlanScope scope, const Query *query, bool *hopeless,
                             Explanation *explanation, Error *error);

/* Adds a bound, by its position, to those that the explanation names. */
void blame_bound(const Inquiry *inquiry, uint32_t position, Explanation *explanation);
