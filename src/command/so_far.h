/* Answers so far. --so-far is only a deadline: the handler runs as ever, on a budget that ends
 * then.
 *
 * Where it is stopped, the answer is the part that the handler lets stand, or else what a simpler
 * question knows, or nothing. It then has `finished` false. Nothing undecided may pass for decided.
 */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

/* Runs the command's handler. */
MUST_CHECK bool call_run_to_deadline(Call *call, Error *error);

/* The value of --so-far, which must be given. */
MUST_CHECK bool so_far_seconds(const Call *call, double *seconds, Error *error);

/* Takes whether a piece of work was done. If only the deadline or the memory stopped it, and a part
 * is wanted, that part stands: the error is cleared, and the answer is marked as unfinished. */
MUST_CHECK bool call_accept_part(Call *call, bool done, Error *error);

/* As call_scope. Under a deadline the horizon may stay unknown: *exact is then false, and the scope
 * has a longer one, or NO_HORIZON. What is refuted there is refuted, but its plans prove nothing.
 */
MUST_CHECK bool call_scope_so_far(Call *call, PlanScope *scope, bool *exact, Error *error);

bool is_unfinished(const json_t *result);
/* Says so if the result's horizon is unknown, and how to go on. */
void render_open_horizon(const json_t *result, Page *page);
