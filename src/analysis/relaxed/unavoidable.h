/* The facts and operators without which the relaxed task has no plan: the exhaustive landmark test
 * of Hoffmann, Porteous and Sebastia (JAIR 2004), for one atom in each bit of a word. */
#pragma once

#include "analysis/relaxed/relaxed_task.h"
#include "analysis/symmetry/group.h"

/* Bit i is set if every plan of the usable operators has atoms[i]. There are at most WORD_BITS
 * atoms, and none is a fact of the initial state. */
Word relaxed_unavoidable(const RelaxedTask *relaxed, const Word *usable, const IdVector *atoms);
