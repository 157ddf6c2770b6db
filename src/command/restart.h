/* How an interactive run outlives an allocation that nothing can serve.
 *
 * Such a failure cannot be unwound (base/memory.h). So the route is saved to a temporary file, and
 * the process is replaced by a new one that resumes from it. */
#pragma once

#include "command/command.h"

/* Names the session whose route is to be carried over. NULL, before it is freed, for none. */
void restart_keep(Session *session);
/* Says that the user has acted, so that a further failure is no endless round of restarts. */
void restart_note_input(void);
/* Saves the route. False if it cannot, or if the new process would only fail in the same way.
 * Work that was not `asked_for` would begin again by itself, so the new process gets SAT alone. */
MUST_CHECK bool restart_prepare(bool asked_for);
/* After restart_prepare. Returns only if it fails. */
void restart_now(void);

/* Whether this process is such a new one. If so, it makes both say what is to be resumed. */
bool restart_adopt(Settings *settings, const char **resume_path);
/* What to tell the user in such a process, and NULL in any other. */
const char *restart_notice(void);
