/* The user's editor, from $VISUAL or $EDITOR. */
#pragma once

#include "base/error.h"

/* Lends it the terminal, to edit the file at that line (if it is not 0). An editor with a window of
 * its own may return before the file is changed. */
MUST_CHECK bool editor_open(const char *path, unsigned line, Error *error);
