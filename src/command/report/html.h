/* One page about the current plans, which needs no other file and no network. */
#pragma once

#include "command/report/report.h"

/* Returns whether everything on the page is a whole answer. */
bool html_write(Report *report, Text *out);

/* The page's style sheet and script (assets.c). */
extern const char HTML_STYLE[], HTML_SCRIPT[];
