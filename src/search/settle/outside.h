/* Refutes candidates in bulk, by bounds that hold for all plans. What takes a bound of its own for
 * each candidate is left to a planner for the narrowed route. */
#pragma once

#include "search/settle/ledger.h"

/* By the prefix, the bans, the operators ruled out, and h^max from the end of the prefix. */
void refute_unreachable(Ledger *ledger, const Walk *prefix);
/* Rules out the operators that need too many steps beside the task's landmarks. */
void rule_out_by_landmarks(Ledger *ledger, const ActionLandmarks *landmarks);
