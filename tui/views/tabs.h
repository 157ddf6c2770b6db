/* The views in the order of their numbers, each with its state, and the one that is shown. */
#pragma once

#include "tui/views/view.h"

enum { VIEW_COUNT = 7 };

extern const ScreenView *const VIEWS[VIEW_COUNT];

/* Starts as {0}, and is reset before use. */
typedef struct {
    int current;
    bool drawn; /* the current view, in the last frame; only then may it handle a key */
    ViewState states[VIEW_COUNT];
} Tabs;

/* Puts every view as it is at the start: its cursor, filter and order. */
void tabs_reset(Tabs *tabs);
void tabs_free(Tabs *tabs);
void tabs_draw(const Tabs *tabs, Rect row);
