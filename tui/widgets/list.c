#include "tui/widgets/list.h"

#include <string.h>

static void draw_scroll_bar(const List *list) {
    Rect area = list->area;
    const Rect bar = cut_right(&area, 1);
    const int64_t hidden = list->count - bar.height;
    if (hidden <= 0 || bar.height == 0)
        return;
    const int size = larger(1, bar.height * bar.height / list->count);
    const int start = (int)(((int64_t)list->top * (bar.height - size) + hidden / 2) / hidden);
    for (int row = start; row < start + size; row++)
        pen_fill(pen_at(bar, row), INK_FAINT, "┃");
}

void list_place(List *list, Rect area, size_t count) {
    list->area = area;
    list->count = (int)count;
    list->cursor = clamped(list->cursor, 0, list->count - 1);
    list->top = clamped(list->top, list->cursor - area.height + 1, list->cursor);
    list->top = clamped(list->top, 0, list->count - area.height);
    draw_scroll_bar(list);
}

int list_end(const List *list) {
    return smaller(list->count, list->top + list->area.height);
}

Pen list_pen(const List *list, int row) {
    Rect area = list->area;
    cut_right(&area, list->count > area.height);
    Pen pen = pen_for_row(area, row - list->top, row == list->cursor);
    pen.end += pen_room(&pen) > 0 && list->count > area.height;
    return pen;
}

int list_distance(KeyRequest request, int height, int count) {
    const int page = larger(1, height - 1), all = larger(1, count);
    const int distances[] = {
        [REQUEST_UP] = -1,          [REQUEST_DOWN] = 1,     [REQUEST_PAGE_UP] = -page,
        [REQUEST_PAGE_DOWN] = page, [REQUEST_FIRST] = -all, [REQUEST_LAST] = all};
    return request < COUNT_OF(distances) ? distances[request] : 0;
}

bool list_move(List *list, KeyRequest request) {
    const int distance = list_distance(request, list->area.height, list->count);
    list->cursor = clamped(list->cursor + distance, 0, list->count - 1);
    list->top += request == REQUEST_UP || request == REQUEST_DOWN ? 0 : distance;
    return distance != 0;
}

bool list_click(List *list, int y, int x) {
    const int row = list->top + y - list->area.y;
    if (!rect_contains(list->area, y, x) || row >= list->count)
        return false;
    list->cursor = row;
    return true;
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
