/* The causal links of one step of a plan, from the result of `links`, which may be NULL. Step 0 is
 * the start, and the step after the last is the goal. */
#pragma once

#include "tui/views/describe.h"
#include "tui/views/view.h"

enum { LINK_COLUMNS = 3 };

typedef enum { LINK_NONE, LINK_ORDERED, LINK_SUPPLIES, LINK_SELECTED, LINK_NEEDS } LinkRole;

/* How each step stands to the selected one. */
typedef struct {
    LinkRole *roles;       /* NULL without a result */
    int goal, first, last; /* the links span the steps from first to last */
} StepLinks;

StepLinks step_links_make(const json_t *links, int selected);
/* In LINK_COLUMNS: the line that joins the linked steps, or a mark on an independent one. `pen` is
 * on the step's first line, of `lines`. */
void step_links_draw(const StepLinks *links, int step, Pen pen, int lines);
/* Appends as prose what the step takes from whom, and gives to whom. */
void step_links_write(const json_t *links, int selected, Text *out);
