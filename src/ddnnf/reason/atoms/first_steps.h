/* planset_first_steps on one graph, in which the atoms must be real. */
#pragma once

#include "ddnnf/planset.h"
#include "ddnnf/reason/work.h"

void find_first_steps(const Circuit *graph, FirstSteps *atoms, size_t count, Word *preceding,
                      Work *work);
