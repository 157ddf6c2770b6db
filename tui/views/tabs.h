/* The views in the order of their numbers, each with its state, and the one that is shown. */
#pragma once

#include "tui/views/view.h"

/* The last two are pop-ups, which open over a view and close again. */
enum { VIEW_COUNT = 6, ROUTE_TAB = VIEW_COUNT, USES_TAB, TAB_COUNT };

extern const ScreenView *const VIEWS[TAB_COUNT];

/* Starts as {0}, and is reset before use. */
typedef struct {
    int current;
    int behind; /* the view that a pop-up is shown over */
    bool drawn; /* the current view, in the last frame; only then may it handle a key */
    ViewState states[TAB_COUNT];
} Tabs;

/* Puts every view as it is at the start: its cursor, filter and order. */
void tabs_reset(Tabs *tabs);
void tabs_free(Tabs *tabs);
void tabs_draw(const Tabs *tabs, Rect row);

/* Shows a view or a pop-up. */
void tabs_show(Tabs *tabs, int tab);
/* Carries out the requests that go to another, and is false for others. */
bool tabs_carry_out(Tabs *tabs, KeyRequest request, const char *key);
