#include "tui/views/plan_comparison.h"

#include <string.h>

enum { NUMBER_COLUMNS = 5, MARGINS = NUMBER_COLUMNS + 3 };

static int widest_of(const json_t *plan, const json_t *other) {
    return larger(widest_string(plan), widest_string(other));
}

static size_t occurrences(const json_t *plan, size_t length, const char *name) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += strcmp(string_in(plan, i), name) == 0;
    return count;
}

/* Whether the step is one that the other plan lacks. Repeats count. */
static bool is_extra(const json_t *plan, size_t step, const json_t *other) {
    const char *name = string_in(plan, step);
    return occurrences(plan, step + 1, name) > occurrences(other, json_array_size(other), name);
}

static void write_extras(const json_t *plan, const json_t *other, const char *label, Text *out) {
    const size_t start = out->count;
    for (size_t step = 0; step < json_array_size(plan); step++) {
        if (!is_extra(plan, step, other))
            continue;
        if (out->count == start)
            text_printf(out, STRONG "Only in %s%*s" NOTICE HANG, label,
                        larger(1, 4 - text_columns(label)), "");
        text_printf(out, "%s ", string_in(plan, step));
    }
    text_append(out, out->count > start ? "\n" : "");
}

static void draw_side(const Position *position, const json_t *plan, const json_t *other,
                      const char *label, List *steps, Rect area) {
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    pen_put(&title, INK_STRONG, label);
    list_fit_names(steps, area, widest_of(plan, other), area.width - MARGINS);
    list_place(steps, area,
               (size_t)larger((int)json_array_size(plan), (int)json_array_size(other)));
    for (int row = steps->top; row < smaller(list_end(steps), (int)json_array_size(plan)); row++) {
        const char *name = string_in(plan, (size_t)row);
        const bool same = strcmp(name, string_in(other, (size_t)row)) == 0;
        const bool extra = is_extra(plan, (size_t)row, other);
        const Ink ink = extra ? INK_NOTICE : same ? INK_FAINT : INK_ACCENT;
        Pen pen = list_pen(steps, row);
        Pen number = list_first_line(steps, pen_take(&pen, NUMBER_COLUMNS));
        pen_printf(&number, INK_FAINT, "%2d ", row + 1);
        pen_put(&number, ink, extra ? "+" : same ? "" : "~");
        list_put_name(steps, pen, ink, &position->words, name);
    }
}

void plan_comparison_draw(const Position *position, const json_t *marked, const json_t *plan,
                          int number, List *steps, int *top, Rect area) {
    const Phrase label = phrase("#%d", number);
    Text prose = {0};
    write_extras(marked, plan, "◆", &prose);
    write_extras(plan, marked, label.text, &prose);
    if (prose.count == 0)
        text_append(&prose, json_equal(marked, plan) ? "This is the marked plan. Move to another."
                                                     : STRONG
                                "The same operators" PLAIN ", in another order (" ACCENT "~" PLAIN
                                ").");
    Rect summary = area;
    const int rows = smaller(prose_height(text_string(&prose), area.width - 2), area.height / 2);
    area = cut_lower_pane(&summary, area.height - rows - 1);
    prose_draw(rect_inset(summary), text_string(&prose), top);
    const bool beside = (area.width - 1) / 2 - MARGINS >= widest_of(marked, plan);
    const Rect second =
        beside ? cut_side_pane(&area, (area.width - 1) / 2) : cut_bottom(&area, area.height / 2);
    draw_side(position, marked, plan, "◆ Marked", steps, area);
    draw_side(position, plan, marked, label.text, steps, second);
    text_free(&prose);
}
