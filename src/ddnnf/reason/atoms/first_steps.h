/* planset_first_steps and planset_first_achievers on one graph, in which the atoms must be real. */
#pragma once

#include "base/work.h"
#include "ddnnf/planset.h"

void find_first_steps(const Circuit *graph, FirstSteps *atoms, size_t count, Word *preceding,
                      Work *work);
/* The rows of `needs` are over `others`, and start empty. */
void find_first_achievers(const Circuit *graph, FirstSteps *facts, size_t count, IdList others,
                          IdVector *achievers, Word *needs, Work *work);
