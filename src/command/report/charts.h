/* The figures of a report. Each is drawn from the JSON answer of a command, and from nothing else.
 */
#pragma once

#include "command/report/svg.h"

#include <jansson.h>

/* From an object of counts, keyed in ascending order by a length or a cost. */
void chart_bars(const json_t *counts, const char *axis, Drawing *drawing);
/* From `landmarks --order`, or without arrows from `landmarks --so-far`. */
void chart_ordering(const json_t *landmarks, Drawing *drawing);
/* From `shares --timed`, or without shades from `brave --timed --so-far`. */
void chart_timeline(const json_t *timed, Drawing *drawing);
/* From `links`, with its `plan`. */
void chart_links(const json_t *links, Drawing *drawing);
