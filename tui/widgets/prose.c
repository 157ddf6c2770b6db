#include "tui/widgets/prose.h"

#include "base/text/unicode.h"

#include <string.h>

enum { WIDEST_CENTRED = 64 };

static bool is_ink(char byte) {
    return byte >= PLAIN[0] && byte <= NOTICE[0];
}

static bool is_mark(char byte) {
    return is_ink(byte) || byte == HANG[0];
}

static Ink ink_of(char mark) {
    return (Ink)(mark - PLAIN[0]);
}

static int columns_of(const char *text, size_t length) {
    int marks = 0;
    for (size_t at = 0; at < length; at++)
        marks += is_mark(text[at]);
    return (int)unicode_width(text, length) - marks;
}

static bool is_table_row(const char *text, size_t length) {
    return text[is_ink(*text)] == ' ' && !memchr(text, HANG[0], length);
}

static void wrap_paragraph(const char *text, size_t length, int width, ProseLines *lines) {
    const char *end = text + length, *mark = memchr(text, HANG[0], length);
    const int label = mark ? columns_of(text, (size_t)(mark - text)) : 0;
    const int hang = smaller(mark ? label : (int)strspn(text, " "), width / 2);
    ProseLine line = {.start = text};
    do {
        /* What stands before the mark is a label, after which the line does not break. */
        const bool labelled = mark && line.start == text && label < width;
        const char *from = labelled ? mark + 1 : line.start;
        const int room = width - (labelled ? label : line.indent);
        line.length =
            (size_t)(from - line.start) + unicode_wrap(from, (size_t)(end - from), (size_t)room);
        VECTOR_PUSH(*lines, line);
        for (const char *stop = line.start + line.length;
             line.start < stop || (line.start < end && *line.start == ' '); line.start++)
            if (is_ink(*line.start))
                line.ink = ink_of(*line.start);
        line.indent = hang;
    } while (line.start < end);
}

ProseLines prose_wrap(const char *prose, int width, bool tables) {
    ProseLines lines = {0};
    while (*prose && width > 0) {
        const size_t length = strcspn(prose, "\n");
        if (tables && is_table_row(prose, length))
            VECTOR_PUSH(lines, (ProseLine){.start = prose, .length = length});
        else
            wrap_paragraph(prose, length, width, &lines);
        prose += length + (prose[length] == '\n');
    }
    return lines;
}

int prose_height(const char *prose, int width) {
    ProseLines lines = prose_wrap(prose, width, false);
    free(lines.items);
    return (int)lines.count;
}

int prose_line_columns(const ProseLine *line) {
    return line->indent + columns_of(line->start, line->length);
}

void prose_write_line(Pen *pen, const ProseLine *line, int skipped) {
    pen_take(pen, line->indent - skipped);
    skipped = larger(0, skipped - line->indent);
    Ink ink = line->ink;
    for (size_t from = 0, at = 0; at <= line->length; at++) {
        if (at < line->length && !is_mark(line->start[at]))
            continue;
        const size_t hidden =
            skipped ? unicode_fit(line->start + from, at - from, (size_t)skipped) : 0;
        skipped = from + hidden < at ? 0 : skipped - (int)unicode_width(line->start + from, hidden);
        pen_write(pen, ink, line->start + from + hidden, at - from - hidden);
        from = at + 1;
        if (at < line->length && is_ink(line->start[at]))
            ink = ink_of(line->start[at]);
    }
}

void prose_draw(Rect area, const char *prose, int *top) {
    ProseLines lines = prose_wrap(prose, area.width, false);
    const int count = (int)lines.count;
    if (top)
        *top = clamped(*top, 0, count - area.height);
    const int first = top ? *top : 0;
    for (int row = 0; row < area.height && first + row < count; row++) {
        Pen pen = pen_at(area, row);
        const int left = count - first - row;
        if (top && row > 0 && row == area.height - 1 && left > 1)
            pen_printf(&pen, INK_FAINT, "↓ %d more lines (J, K)", left);
        else
            prose_write_line(&pen, &lines.items[first + row], 0);
    }
    VECTOR_FREE(lines);
}

void prose_printf(Rect area, const char *format, ...) {
    FORMATTED(prose, format);
    prose_draw(area, prose, NULL);
    free(prose);
}

void prose_scroll_centred(Rect area, const char *prose, int *top) {
    area = rect_inset(area);
    const int height = prose_height(prose, smaller(area.width, WIDEST_CENTRED));
    int width = smaller(area.width, WIDEST_CENTRED);
    while (width > 1 && prose_height(prose, width - 1) == height)
        width--;
    cut_left(&area, (area.width - width) / 2);
    cut_top(&area, (area.height - height) / 3);
    prose_draw(cut_left(&area, width), prose, top);
}

void prose_draw_centred(Rect area, const char *prose) {
    prose_scroll_centred(area, prose, NULL);
}
