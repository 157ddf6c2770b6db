/* Gathers excluded pairs into groups that behave like the values of one variable. */
#pragma once

#include "analysis/mutexes/invariants.h"

/* Fills invariants->groups from its exclusions and useless operators. */
MUST_CHECK bool mutex_groups_find(const Task *task, Budget *budget, Invariants *invariants,
                                  Error *error);
