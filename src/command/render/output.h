/* Printing answers, and the plans that are printed before their answer is complete.
 *
 * In JSON an answer stays one object on one line: the plans come first, and the keys that are
 * known only at the end, `ok` among them, follow. */
#pragma once

#include "command/call.h"

/* For a handler: starts the answer's `plans`, and adds to them. `title` heads the plan as text, or
 * is NULL to show it only in JSON. Without a printer the plans are kept in the result. */
void output_begin_plans(Call *call);
MUST_CHECK bool output_plan(Call *call, const Plan *plan, const char *title, Error *error);

/* Prints the result, or what is left of it, and flushes. */
MUST_CHECK bool output_finish(Call *call, Error *error);
