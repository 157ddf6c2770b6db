/* Why an atom that grounding kept still never holds: preconditions that are never true together. */
#pragma once

#include "explain/why/explanation.h"

/* No sequence of steps has the atom. Each adds to the explanation's chain. */
MUST_CHECK bool stuck_operator(Inquiry *inquiry, OperatorId id, Explanation *explanation,
                               Error *error);
MUST_CHECK bool stuck_fact(Inquiry *inquiry, FactId fact, Explanation *explanation, Error *error);
MUST_CHECK bool stuck_goal(Inquiry *inquiry, uint32_t part, Explanation *explanation, Error *error);
