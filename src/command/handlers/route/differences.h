/* What was inserted, deleted and moved to make one plan of another, as keys and as text. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"
#include "task/alignment.h"

/* Sets `deleted` and `inserted`, whose rows have `step` and `operator`. A step that only moved is
 * in both, with `moved_to` and `moved_from`. The plans are arrays of names. */
void call_set_differences(Call *call, const Alignment *alignment, const json_t *before,
                          const json_t *after);
/* "1 deleted, 2 moved", or "" if nothing differs. */
Phrase differences_phrase(const json_t *result);
/* A line for each of those steps, under headings for its two numbers. */
void page_changed_steps(Page *page, const json_t *result, const char *before, const char *after);
