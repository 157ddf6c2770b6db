/* The reverse of unfolding. Ten constraints that each pin a ball would multiply the graph by 2^10,
 * yet balls of which the same is asked are interchangeable again. That is read from the graph, not
 * from the constraints: two cells are joined if the nodes that then share a key have the same
 * edges. */
#pragma once

#include "ddnnf/reason/symmetry/unfolding.h"

/* The same plans under `coarser`, whose origins it sets. NULL if that group does not map the graph
 * onto itself, or if the work fails. Neither group remembers a fact. */
Circuit *circuit_fold(const Circuit *graph, const Unfolding *unfolding, Unfolding *coarser,
                      Work *work);
