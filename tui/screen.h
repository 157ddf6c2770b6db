/* Everything on the screen while a task is open, and what each input does to it. */
#pragma once

#include "tui/teaching/tutor.h"

typedef struct {
    Navigator navigator;
    Tabs tabs;
    Tutor tutor;
} Screen;

void screen_input(Screen *screen, const Input *input);
void screen_draw(Screen *screen);

/* ---- The three lines at the top (header.c) ---- */

void header_draw_title(const Position *position, Rect row);
/* Also notes the numbers in the navigator, for the views. */
void header_draw_numbers(Navigator *navigator, Rect row);
void header_draw_route(const Position *position, Rect row);
