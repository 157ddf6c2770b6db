/* The part of the page that steps through a plan's states: places as boxes, with the things that
 * are in them, and towers. */
#pragma once

#include "command/report/report.h"

/* Writes nothing, and returns false, if no plan is known. */
bool walk_write(Report *report, Text *out);

/* Its share of the page's style sheet and script. */
extern const char WALK_STYLE[], WALK_SCRIPT[];
