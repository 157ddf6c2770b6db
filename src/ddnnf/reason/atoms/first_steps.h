/* planset_first_steps on one graph, in which the atoms must be real. */
#pragma once

#include "base/work.h"
#include "ddnnf/planset.h"

void find_first_steps(const Circuit *graph, FirstSteps *atoms, size_t count, Word *preceding,
                      Work *work);
