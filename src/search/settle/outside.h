/* Refutes candidates in bulk, by bounds that hold for all plans. What takes a bound of its own for
 * each candidate is left to a planner for the narrowed route. */
#pragma once

#include "search/settle/ledger.h"

/* By the prefix, the bans, h^max from the end of the prefix, and what the tools know of h^2. */
void refute_unreachable(Ledger *ledger, const Walk *prefix);
/* By h^2, and by the steps that an operator needs beside the task's landmarks. */
MUST_CHECK bool refute_by_analysis(Ledger *ledger, const Walk *prefix, Budget *budget,
                                   Error *error);
