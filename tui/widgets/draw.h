/* Rectangles, and a pen that writes along one row of them. Nothing is ever drawn outside its
 * rectangle, and any size is allowed, so views need no care for small windows. */
#pragma once

#include "base/containers/intern.h"
#include "tui/terminal/terminal.h"

typedef struct {
    int y, x, height, width;
} Rect;

static inline int smaller(int a, int b) {
    return a < b ? a : b;
}

static inline int larger(int a, int b) {
    return a > b ? a : b;
}

/* `low` wins if the bounds cross. */
static inline int clamped(int value, int low, int high) {
    return larger(low, smaller(value, high));
}

/* Each cuts a piece off the area, or what is left if that is less, and returns the piece. */
Rect cut_top(Rect *area, int rows);
Rect cut_bottom(Rect *area, int rows);
Rect cut_left(Rect *area, int columns);
Rect cut_right(Rect *area, int columns);
/* As cut_right and cut_bottom, with a line between the two. */
Rect cut_side_pane(Rect *area, int columns);
Rect cut_lower_pane(Rect *area, int rows);
/* Without a column at either side. */
Rect rect_inset(Rect area);
bool rect_contains(Rect area, int y, int x);

typedef struct {
    int y, x, end;
    bool selected; /* everything is then written in the ink of the selection */
} Pen;

Pen pen_at(Rect area, int row);
/* A pen for a row of a list, with margins that leave room for a scroll bar. The selected row is
 * filled. */
Pen pen_for_row(Rect area, int row, bool selected);
/* Each splits that many columns off the pen's row, and returns a pen for them. */
Pen pen_take(Pen *pen, int columns);
Pen pen_take_right(Pen *pen, int columns);

static inline int pen_room(const Pen *pen) {
    return pen->end - pen->x;
}

int text_columns(const char *text);

void pen_write(Pen *pen, Ink ink, const char *text, size_t length);
/* Ends in an ellipsis if it does not fit. */
void pen_put(Pen *pen, Ink ink, const char *text);
PRINTF_LIKE(3) void pen_printf(Pen *pen, Ink ink, const char *format, ...);
/* Writes at the right end of a column of that width, which it splits off the right of the row. */
void pen_put_right(Pen *pen, int columns, Ink ink, const char *text);
/* Writes at the right end of the row, and splits off what it takes. */
PRINTF_LIKE(3) void pen_printf_right(Pen *pen, Ink ink, const char *format, ...);
/* Writes an atom or a query, shortened to fit; see shorten.h. */
void pen_name(Pen *pen, Ink ink, const Interner *words, const char *name);
/* Fills the rest of the row with a character. */
void pen_fill(Pen pen, Ink ink, const char *character);
/* A bar over that share of the rest of the row. It is full or empty only for 1 and 0. */
void pen_bar(Pen pen, Ink ink, double share);
/* A key and what it does, as on the line of keys. A click on them presses it. */
void pen_key(Pen *pen, const char *key, const char *label);
/* Draws the program's name on a title bar, and returns a pen for the rest of it. */
Pen draw_title_bar(Rect row);
