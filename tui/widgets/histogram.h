/* The number of plans of each length or cost, as bars. */
#pragma once

#include "tui/widgets/draw.h"

#include <jansson.h>

/* Draws the `lengths` or `costs` object of a result, and returns the rows that it took. Where there
 * are more lengths than rows, neighbours share a bar. */
int histogram_draw(Rect area, const json_t *lengths);
