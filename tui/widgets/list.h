/* A cursor in a list of rows, and the window that follows it. Only the rows in the window are ever
 * looked at, so the length of a list costs nothing. A list starts as {0}. */
#pragma once

#include "tui/keys.h"
#include "tui/widgets/draw.h"

typedef struct {
    int count, cursor, top;
    int extra_lines; /* that each row has for long names; see list_fit_names */
    Rect area;       /* where it was last placed */
} List;

/* Gives each row the lines that the widest name needs, where the columns leave it `room` on the
 * last of them. It goes before list_place. */
void list_fit_names(List *list, Rect area, int widest, int room);
/* Sets the list's place and length for this frame, and draws its scroll bar. */
void list_place(List *list, Rect area, size_t count);
/* One past the last row in the window. */
int list_end(const List *list);
/* Fills the row if it is selected, and returns a pen for its last line, where the columns go. */
Pen list_pen(const List *list, int row);
/* Moves a pen from there to the row's first line. */
Pen list_first_line(const List *list, Pen pen);
/* Writes a name over the row's lines, to end in what is left of that pen. Only a name that is too
 * long for them all is shortened, or cut off if `words` is NULL. */
void list_put_name(const List *list, Pen pen, Ink ink, const Interner *words, const char *name);

/* The rows that a request moves down, in a window of that height; 0 if it is no such request. */
int list_distance(KeyRequest request, int height, int count);
/* False for a request that is not the list's. */
bool list_move(List *list, KeyRequest request);
void list_click(List *list, int y, int x);

/* Whether a row passes a filter: it holds each of the filter's words, in which * is any text. */
bool filter_matches(const char *filter, const char *row);
