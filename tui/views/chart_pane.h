/* A plan over time, above the steps in Build and in Plans. */
#pragma once

#include "tui/views/view.h"

/* Starts as {0}. It keeps the last chart while the next is awaited, so that the layout stays. */
typedef struct {
    json_t *chart;
} ChartPane;

/* Cuts room for it off the top of the area, in a task with time. `steps` are written as `chart`
 * takes them, and the action of step `selected` stands out. */
void chart_pane_draw(ChartPane *pane, Navigator *navigator, const char *steps, size_t selected,
                     Rect *area);
void chart_pane_free(ChartPane *pane);
