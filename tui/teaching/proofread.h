/* Tries every page of a lesson without the screen, for its author. */
#pragma once

#include "tui/teaching/lesson.h"

/* Appends the solution of each question, page by page. It fails with a line for
 * each page that cannot be opened or done. `name` is as for lesson_read. */
MUST_CHECK bool lesson_proofread(const char *name, Settings settings, Budget *budget, Text *out,
                                 Error *error);
