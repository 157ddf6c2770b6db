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
