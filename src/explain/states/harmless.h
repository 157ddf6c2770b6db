/* Operators that never lose the goal: wherever one applies, the goal can be reached after it if it
 * could before. Either it takes nothing away, or one other operator undoes it ("at least
 * invertible" in Hoffmann, "Where 'ignoring delete lists' works", JAIR 2005). Finding no proof
 * shows nothing. */
#pragma once

#include "analysis/analysis.h"

/* Adds them to the set, with those that mutexes show never to apply. */
MUST_CHECK bool harmless_operators_find(Analysis *analysis, Budget *budget, Word *harmless,
                                        Error *error);
