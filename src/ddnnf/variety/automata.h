/* Automata for properties of a whole plan. Each function gives the plans of a set that have the
 * property, as a new reference, or NULL if the work fails. The set is not empty, and its graph has
 * real states and operators (planset_unfolded). */
#pragma once

#include "ddnnf/planset.h"

/* Those that visit no state twice. */
PlanSet *loopless_plans(PlanSet *set, Work *work);
/* Those with the same multiset of operators as `plan`. `most_nodes` is as in PlanAutomaton. */
PlanSet *reorderings_of(PlanSet *set, const Plan *plan, size_t most_nodes, Work *work);
