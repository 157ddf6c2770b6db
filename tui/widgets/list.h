/* A cursor in a list of rows, and the window that follows it. Only the rows in the window are ever
 * looked at, so the length of a list costs nothing. A list starts as {0}. */
#pragma once

#include "tui/keys.h"
#include "tui/widgets/draw.h"

typedef struct {
    int count, cursor, top;
    Rect area; /* where it was last placed */
} List;

/* Sets the list's place and length for this frame, and draws its scroll bar. */
void list_place(List *list, Rect area, size_t count);
/* One past the last row in the window. */
int list_end(const List *list);
Pen list_pen(const List *list, int row);

/* The rows that a request moves down, in a window of that height; 0 if it is no such request. */
int list_distance(KeyRequest request, int height, int count);
/* Each is false for a request or a place that is not the list's. */
bool list_move(List *list, KeyRequest request);
bool list_click(List *list, int y, int x);

/* Whether a row passes a filter: it holds each of the filter's words, in which * is any text. */
bool filter_matches(const char *filter, const char *row);
