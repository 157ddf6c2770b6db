/* A plan that has two events at one instant, for a task that has no other: the key `simultaneous`.
 */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

/* The plan is one of task_with_ties. */
MUST_CHECK bool call_set_simultaneous(Call *call, const Plan *plan, Error *error);
/* The constraints leave no plan within the horizon. Sets the key if a brief look proves that they
 * leave none of any length either, and finds such a plan. */
MUST_CHECK bool call_seek_simultaneous(Call *call, Constraints constraints, Error *error);
/* Nothing if the result lacks the key. */
void page_simultaneous(Page *page, const json_t *result);
