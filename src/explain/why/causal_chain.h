/* What a landmark is for: the shortest path of causal links from it to a goal, in one plan. */
#pragma once

#include "explain/why/explanation.h"

/* Every plan in the scope, which has one, has one of the atoms. Adds to the explanation's chain a
 * path to one of its goals, if the plan has such a path. */
MUST_CHECK bool explain_purpose(Inquiry *inquiry, PlanScope scope, const AtomSet *atoms,
                                Explanation *explanation, Error *error);
