/* Draws the whole screen: what is always visible, around the view or the page that is open. */
#pragma once

#include "tui/navigator.h"

void frame_draw(Navigator *navigator);

/* Draws the program's name on a title bar, and returns a pen for the rest of it. */
Pen frame_title_bar(Rect row);
