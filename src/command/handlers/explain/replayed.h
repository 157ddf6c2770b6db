/* What the commands that replay a plan file have in common. */
#pragma once

#include "command/handlers/explain/results.h"
#include "explain/plans/replay.h"

#define PLAN_FLAG                                                                                  \
    { "--plan", "K", "take the Kth plan of a file that has several" }

typedef bool ReplayUser(Call *call, Inquiry *inquiry, const PlanFile *file, const Replay *replay,
                        Error *error);

/* Replays the file that the argument names, or the steps that it is, and sets `taken` and
 * `interference`. With `judges_overlap`, a plan that --sequential leaves out is replayed in the
 * task without that option, which the call then has for the time of `use`. A call without a space
 * likewise has a task of the file's steps alone, and `grounded` is set to false. */
MUST_CHECK bool call_with_replay(Call *call, ReplayUser *use, bool judges_overlap, Error *error);

/* Sets `failed_step`, `missing` and the keys that go with them. */
void call_set_failure(Call *call, const PlanFile *file, const Replay *replay);
/* Sets an ERROR_REFUSED, and is false. */
bool refuse_invalid_plan(const PlanFile *file, const Replay *replay, Error *error);
/* Otherwise it sets an ERROR_REFUSED that says why not. */
MUST_CHECK bool replay_is_in_space(const PlanFile *file, const Replay *replay, Error *error);

/* What call_set_failure has set. */
void page_failure(Page *page, const json_t *result);
