/* The views in the order of their numbers, each with its state, and the one that is shown. */
#pragma once

#include "tui/views/view.h"

/* The last has no number: see uses.h. */
enum { VIEW_COUNT = 7, USES_TAB = VIEW_COUNT, TAB_COUNT };

extern const ScreenView *const VIEWS[TAB_COUNT];

/* Starts as {0}, and is reset before use. */
typedef struct {
    int current;
    int behind; /* the view that USES_TAB is shown over */
    bool drawn; /* the current view, in the last frame; only then may it handle a key */
    ViewState states[TAB_COUNT];
} Tabs;

/* Puts every view as it is at the start: its cursor, filter and order. */
void tabs_reset(Tabs *tabs);
void tabs_free(Tabs *tabs);
void tabs_draw(const Tabs *tabs, Rect row);
