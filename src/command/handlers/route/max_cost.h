/* `max-cost`: the bound on the cost of the plans. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

extern const Command MAX_COST_COMMAND;

/* Sets `max_cost` and what goes with it, if there is a bound and it is known. */
void call_set_max_cost(Call *call);
/* "54 (the cheapest plan costs 50)". */
void page_max_cost(Page *page, const json_t *result);
