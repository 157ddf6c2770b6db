/* The three lines at the top: the task and its bounds, the numbers, and the route. */
#pragma once

#include "tui/navigator.h"

void header_draw_title(const Position *position, Rect row);
/* Also notes the numbers in the navigator, for the views. */
void header_draw_numbers(Navigator *navigator, Rect row);
void header_draw_route(const Position *position, Rect row);
