/* What the commands share that search without a horizon, and answer with a trace: steps that can be
 * taken from the start. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"
#include "explain/states/reachability.h"

/* Sets up a part of the call's budget. With numbers such a search may never end, so there the part
 * has a limit of work, unless the user has set one of time. */
void call_limit_search(const Call *call, Budget *search);
/* After it has failed: says so if that limit was the cause. Always false. */
bool call_fail_search(Budget *search, Error *error);
/* Takes whether that search was done, once the result has what is known. Under --so-far the part
 * stands; otherwise the error comes to say what is known. */
MUST_CHECK bool call_end_search(Call *call, Budget *search, bool done, Error *error);

/* Sets `steps` and `shortest`, and `shortest_at_least` while that is open. */
void call_set_way(Call *call, const Way *way);
/* Those keys. `what` is where the way leads. */
void page_way(Page *page, const json_t *result, const char *what);
/* How to look at the result's `steps`, or its `plan`, and how to ask for a repair. */
void page_trace_advice(Page *page, const json_t *result);

/* `assert invariant`. It sets `holds`, to null if that stays open. */
MUST_CHECK bool check_invariant(Call *call, const char *text, Error *error);
