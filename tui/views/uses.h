/* The histogram of `uses`. It has no number, and is shown over the view from which it was opened.
 */
#pragma once

#include "tui/views/tabs.h"

/* Opens it for a typed `uses PATTERN`. False for any other line. */
bool uses_open_line(Tabs *tabs, const char *line);
/* Carries out the requests that open it or choose a bound, and is false for others. */
bool uses_carry_out(Navigator *navigator, Tabs *tabs, KeyRequest request);
