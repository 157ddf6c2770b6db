#include "tui/widgets/draw.h"

#include "base/text/unicode.h"
#include "tui/widgets/shorten.h"

#include <math.h>
#include <string.h>

Rect cut_top(Rect *area, int rows) {
    const Rect piece = {area->y, area->x, clamped(rows, 0, area->height), area->width};
    area->y += piece.height;
    area->height -= piece.height;
    return piece;
}

Rect cut_bottom(Rect *area, int rows) {
    rows = clamped(rows, 0, area->height);
    area->height -= rows;
    return (Rect){area->y + area->height, area->x, rows, area->width};
}

Rect cut_left(Rect *area, int columns) {
    const Rect piece = {area->y, area->x, area->height, clamped(columns, 0, area->width)};
    area->x += piece.width;
    area->width -= piece.width;
    return piece;
}

Rect cut_right(Rect *area, int columns) {
    columns = clamped(columns, 0, area->width);
    area->width -= columns;
    return (Rect){area->y, area->x + area->width, area->height, columns};
}

Rect cut_side_pane(Rect *area, int columns) {
    const Rect pane = cut_right(area, columns);
    const Rect line = cut_right(area, 1);
    for (int row = 0; row < line.height; row++)
        pen_fill(pen_at(line, row), INK_FAINT, "│");
    return pane;
}

Rect cut_lower_pane(Rect *area, int rows) {
    const Rect pane = cut_bottom(area, rows);
    pen_fill(pen_at(cut_bottom(area, pane.height > 0), 0), INK_FAINT, "─");
    return pane;
}

Rect rect_inset(Rect area) {
    cut_left(&area, 1);
    cut_right(&area, 1);
    return area;
}

bool rect_contains(Rect area, int y, int x) {
    return y >= area.y && y < area.y + area.height && x >= area.x && x < area.x + area.width;
}

Pen pen_at(Rect area, int row) {
    const bool inside = row >= 0 && row < area.height;
    return (Pen){.y = area.y + row, .x = area.x, .end = area.x + (inside ? area.width : 0)};
}

Pen pen_for_row(Rect area, int row, bool selected) {
    Pen pen = pen_at(area, row);
    pen.selected = selected;
    if (selected)
        pen_fill(pen, INK_SELECTED, " ");
    pen_put(&pen, INK_PLAIN, selected ? "▸" : " ");
    pen_take_right(&pen, 2);
    return pen;
}

Pen pen_take(Pen *pen, int columns) {
    Pen piece = *pen;
    pen->x = piece.end = pen->x + clamped(columns, 0, pen_room(pen));
    return piece;
}

Pen pen_take_right(Pen *pen, int columns) {
    Pen piece = *pen;
    pen->end = piece.x = pen->end - clamped(columns, 0, pen_room(pen));
    return piece;
}

int text_columns(const char *text) {
    return (int)unicode_columns(text);
}

void pen_write(Pen *pen, Ink ink, const char *text, size_t length) {
    pen->x += terminal_write(pen->y, pen->x, pen->selected ? INK_SELECTED : ink, text, length,
                             pen_room(pen));
}

void pen_put(Pen *pen, Ink ink, const char *text) {
    const bool fits = text_columns(text) <= pen_room(pen);
    Pen last = pen_take_right(pen, !fits);
    pen_write(pen, ink, text, strlen(text));
    if (fits)
        return;
    pen_write(&last, ink, "…", strlen("…"));
    *pen = last;
}

void pen_printf(Pen *pen, Ink ink, const char *format, ...) {
    FORMATTED(text, format);
    pen_put(pen, ink, text);
    free(text);
}

void pen_put_right(Pen *pen, int columns, Ink ink, const char *text) {
    Pen column = pen_take_right(pen, columns);
    pen_take(&column, pen_room(&column) - text_columns(text));
    pen_put(&column, ink, text);
}

void pen_printf_right(Pen *pen, Ink ink, const char *format, ...) {
    FORMATTED(text, format);
    pen_put_right(pen, text_columns(text), ink, text);
    free(text);
}

void pen_name(Pen *pen, Ink ink, const Interner *words, const char *name) {
    Text text = {0};
    shorten(words, name, (size_t)pen_room(pen), &text);
    pen_put(pen, ink, text_string(&text));
    text_free(&text);
}

void pen_fill(Pen pen, Ink ink, const char *character) {
    for (int left = pen_room(&pen); left > 0; left--)
        pen_write(&pen, ink, character, strlen(character));
}

void pen_bar(Pen pen, Ink ink, double share) {
    const int room = pen_room(&pen);
    const int filled = clamped((int)lround(share * room), share > 0, room - (share < 1));
    pen_fill(pen_take(&pen, filled), ink, "━");
    pen_fill(pen, INK_FAINT, "·");
}

void pen_key(Pen *pen, const char *key, const char *label) {
    const int start = pen->x;
    pen_put(pen, INK_HEADING, key);
    pen_printf(pen, INK_PLAIN, " %s", label);
    /* Of two keys, as in "j k", the label stands for the second. */
    const char *second = strchr(key, ' ');
    if (second)
        terminal_mark_key(pen->y, start, 1, (char[]){*key, '\0'});
    terminal_mark_key(pen->y, start + (second != NULL), pen->x - start, second ? second + 1 : key);
    pen_take(pen, 2);
}

Pen draw_title_bar(Rect row) {
    pen_fill(pen_at(row, 0), INK_TITLE, " ");
    Pen pen = pen_at(rect_inset(row), 0);
    pen_put(&pen, INK_TITLE, "planscope  ");
    return pen;
}
