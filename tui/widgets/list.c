#include "tui/widgets/list.h"

#include "base/text/unicode.h"

#include <string.h>

/* A line that is broken between words may leave about that many columns unused. */
enum { MOST_EXTRA_LINES = 3, CONTINUATION_INDENT = 2, BREAK_SLACK = 16 };

static int row_height(const List *list) {
    return 1 + list->extra_lines;
}

static int rows_shown(const List *list) {
    return list->area.height / row_height(list);
}

static void draw_scroll_bar(const List *list) {
    Rect area = list->area;
    const Rect bar = cut_right(&area, 1);
    const int64_t hidden = list->count - rows_shown(list);
    if (hidden <= 0 || bar.height == 0)
        return;
    const int size = larger(1, bar.height * rows_shown(list) / list->count);
    const int start = (int)(((int64_t)list->top * (bar.height - size) + hidden / 2) / hidden);
    for (int row = start; row < start + size; row++)
        pen_fill(pen_at(bar, row), INK_FAINT, "┃");
}

void list_fit_names(List *list, Rect area, int widest, int room) {
    const int per_line = larger(1, area.width - BREAK_SLACK);
    list->extra_lines = clamped((widest - room + per_line - 1) / per_line, 0,
                                smaller(MOST_EXTRA_LINES, area.height / 2 - 1));
}

void list_place(List *list, Rect area, size_t count) {
    list->area = area;
    list->count = (int)count;
    list->cursor = clamped(list->cursor, 0, list->count - 1);
    list->top = clamped(list->top, list->cursor - rows_shown(list) + 1, list->cursor);
    list->top = clamped(list->top, 0, list->count - rows_shown(list));
    draw_scroll_bar(list);
}

int list_end(const List *list) {
    return smaller(list->count, list->top + rows_shown(list));
}

Pen list_pen(const List *list, int row) {
    const bool scrolls = list->count > rows_shown(list);
    Rect area = list->area;
    cut_right(&area, scrolls);
    const int first = (row - list->top) * row_height(list);
    Pen pen = pen_for_row(area, first, row == list->cursor);
    for (int line = 1; line <= list->extra_lines; line++) {
        pen.y++;
        if (pen.selected)
            pen_fill(pen_at(area, first + line), INK_SELECTED, " ");
    }
    pen.end += pen_room(&pen) > 0 && scrolls;
    return pen;
}

Pen list_first_line(const List *list, Pen pen) {
    pen.y -= list->extra_lines;
    return pen;
}

void list_put_name(const List *list, Pen pen, Ink ink, const Interner *words, const char *name) {
    Pen line = list_first_line(list, pen);
    line.end = list->area.x + list->area.width - 1;
    for (; line.y < pen.y && *name; line.y++) {
        const size_t length = unicode_wrap(name, strlen(name), (size_t)larger(0, pen_room(&line)));
        pen_write(&line, ink, name, length);
        name += length + (name[length] == ' ');
        line.x = pen.x + CONTINUATION_INDENT;
    }
    pen_take(&pen, list->extra_lines ? CONTINUATION_INDENT : 0);
    if (words)
        pen_name(&pen, ink, words, name);
    else
        pen_put(&pen, ink, name);
}

int list_distance(KeyRequest request, int height, int count) {
    const int page = larger(1, height - 1), all = larger(1, count);
    const int distances[] = {
        [REQUEST_UP] = -1,          [REQUEST_DOWN] = 1,     [REQUEST_PAGE_UP] = -page,
        [REQUEST_PAGE_DOWN] = page, [REQUEST_FIRST] = -all, [REQUEST_LAST] = all};
    return request < COUNT_OF(distances) ? distances[request] : 0;
}

bool list_move(List *list, KeyRequest request) {
    const int distance = list_distance(request, rows_shown(list), list->count);
    list->cursor = clamped(list->cursor + distance, 0, list->count - 1);
    list->top += request == REQUEST_UP || request == REQUEST_DOWN ? 0 : distance;
    return distance != 0;
}

void list_click(List *list, int y, int x) {
    const int row = list->top + (y - list->area.y) / row_height(list);
    if (rect_contains(list->area, y, x) && row < list->count)
        list->cursor = row;
}

static bool holds_word(const char *row, const char *word, const char *end) {
    while (row && word < end) {
        const size_t length = strcspn(word, "* ");
        row = memmem(row, strlen(row), word, length);
        row = row ? row + length : NULL;
        word += length + (word[length] == '*');
    }
    return row != NULL;
}

bool filter_matches(const char *filter, const char *row) {
    for (filter += strspn(filter, " "); *filter; filter += strspn(filter, " ")) {
        const char *end = filter + strcspn(filter, " ");
        if (!holds_word(row, filter, end))
            return false;
        filter = end;
    }
    return true;
}
