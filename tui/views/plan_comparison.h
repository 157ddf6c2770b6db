/* Two plans: first the operators in which they differ, and then their steps side by side. */
#pragma once

#include "tui/views/view.h"

/* `number` is that of `plan` in its list. `steps` is the cursor in both. */
void plan_comparison_draw(const Position *position, const json_t *marked, const json_t *plan,
                          int number, List *steps, int *top, Rect area);
