/* The plan of a set that is nearest to some steps.
 *
 * Iterative deepening (Korf, AIJ 1985) walks along real plans, keeping, inserting and deleting
 * steps, and remembers the bounds that it learns. That soon finds a plan that is near. For others a
 * backward pass first gives the distance from every node, time and step of the sketch. On a reduced
 * graph this is only a lower bound, since it takes all operators of a class for equal. Bounds never
 * change which plan is found first. */
#pragma once

#include "ddnnf/planset.h"
#include "task/alignment.h"

/* The sketch has no step NO_ID. Sets `plan`, which starts empty, to the plan or its beginning.
 * *distance is NO_ID if there is none. */
MUST_CHECK bool planset_nearest(PlanSet *set, const Sketch *sketch, Budget *budget, Plan *plan,
                                uint32_t *distance, Error *error);
