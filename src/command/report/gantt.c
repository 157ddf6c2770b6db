/* A plan over time: its actions as bars in lanes. */
#include "command/render/lanes.h"
#include "command/render/page.h"
#include "command/report/svg.h"

#include <math.h>

enum { NAME_ROOM = 170, AXIS_ROOM = 30, MARK_ROOM = 90, NARROWEST_LABEL = 30 };
enum { TALLEST_ROW = 44, ROW_ON_PAGE = 30, ROWS_ON_SLIDE = 30, SIZE_ON_PAGE = 14 };

typedef struct {
    Drawing *drawing;
    size_t rows; /* that are shown */
    double span, left, bars_width, row_height, size;
    bool any_critical;
} GanttCanvas;

static double x_at(const GanttCanvas *canvas, double time) {
    return canvas->left + time / canvas->span * canvas->bars_width;
}

static void draw_bar(GanttCanvas *canvas, const json_t *bar, const char *lane, size_t row) {
    const double time = decimal_at(bar, "time"), x = x_at(canvas, time);
    const double width = fmax(4, x_at(canvas, time + decimal_at(bar, "duration")) - x) - 1;
    const double y = canvas->row_height * (double)row;
    char *label = bar_label(string_at(bar, "operator"), lane);
    char *tooltip =
        text_format("%s at %s%s%s", string_at(bar, "operator"), string_at(bar, "time"),
                    *string_at(bar, "duration") ? " for " : "", string_at(bar, "duration"));
    svg_box(canvas->drawing, x, y + 2, width, canvas->row_height - 4,
            true_at(bar, "critical") ? AMBER : BLUE, tooltip);
    if (width > NARROWEST_LABEL)
        svg_text(canvas->drawing, x + 5, y + canvas->row_height / 2,
                 (TextStyle){canvas->size, PAPER, ANCHOR_START, true, width - 10}, label);
    canvas->any_critical |= true_at(bar, "critical");
    free(label);
    free(tooltip);
}

/* Without a canvas it only counts. Returns the first row after the lane. */
static size_t draw_lane(GanttCanvas *canvas, const json_t *lane, size_t first) {
    const json_t *bars = array_at(lane, "bars");
    size_t *row_of = NEW_ARRAY(size_t, json_array_size(bars));
    const size_t end = first + lane_rows(bars, row_of);
    for (size_t i = 0; canvas && i < json_array_size(bars); i++)
        if (first + row_of[i] < canvas->rows)
            draw_bar(canvas, json_array_get(bars, i), string_at(lane, "name"), first + row_of[i]);
    if (canvas && first < canvas->rows) {
        const double top = canvas->row_height * (double)first;
        svg_rule(canvas->drawing, 0, top, canvas->drawing->width, top);
        svg_text(canvas->drawing, 0, top + canvas->row_height / 2,
                 (TextStyle){canvas->size, INK, ANCHOR_START, true, canvas->left - 10},
                 string_at(lane, "name"));
    }
    free(row_of);
    return end;
}

static void draw_timed(const GanttCanvas *canvas, const json_t *events, double y) {
    for (size_t i = 0; i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i), *next = json_array_get(events, i + 1);
        const double x = x_at(canvas, decimal_at(event, "time"));
        const double room =
            fmin(next ? x_at(canvas, decimal_at(next, "time")) : INFINITY, canvas->drawing->width) -
            x;
        if (decimal_at(event, "time") > canvas->span)
            break;
        char *changes = joined_strings(array_at(event, "changes"), " ");
        svg_box(canvas->drawing, x - 1, 0, 2, y + canvas->row_height, MUTED, changes);
        if (room > NARROWEST_LABEL)
            svg_text(canvas->drawing, x + 5, y + canvas->row_height / 2,
                     (TextStyle){canvas->size, MUTED, ANCHOR_START, true, room - 10}, changes);
        free(changes);
    }
}

void chart_gantt(const json_t *chart, Drawing *drawing) {
    const json_t *lanes = array_at(chart, "lanes"), *timed = array_at(chart, "timed");
    const bool slide = is_on_slide(drawing);
    const double span = chart_span(chart);
    const bool any_timed =
        json_array_size(timed) && decimal_at(json_array_get(timed, 0), "time") <= span;
    size_t rows = 0;
    double left = slide ? NAME_ROOM : 10;
    for (size_t i = 0; i < json_array_size(lanes); i++) {
        const json_t *lane = json_array_get(lanes, i);
        rows = draw_lane(NULL, lane, rows);
        if (!slide)
            left = fmax(left, 10 + svg_code_width(string_at(lane, "name"), SIZE_ON_PAGE));
    }
    const size_t shown = slide && rows > ROWS_ON_SLIDE ? ROWS_ON_SLIDE : rows;
    const double all = fmax(1, (double)(shown + any_timed));
    const double height =
        slide ? fmin(TALLEST_ROW, (DRAWING_HEIGHT - AXIS_ROOM) / all) : ROW_ON_PAGE;
    drawing->width = fmax(drawing_room(drawing), 2 * left);
    GanttCanvas canvas = {.drawing = drawing,
                          .rows = shown,
                          .span = span,
                          .left = left,
                          .bars_width = drawing->width - left - MARK_ROOM / 3.0,
                          .row_height = height,
                          .size = slide ? fmin(16, 0.7 * height) : SIZE_ON_PAGE};
    const double spacing = axis_spacing(span * MARK_ROOM / canvas.bars_width);
    for (size_t mark = 0; (double)mark * spacing <= canvas.span; mark++) {
        const double x = x_at(&canvas, (double)mark * spacing);
        svg_rule(drawing, x, 0, x, all * height + 4);
        svg_text(drawing, x, all * height + AXIS_ROOM / 2.0 + 3,
                 (TextStyle){.size = 15, .colour = MUTED, .anchor = ANCHOR_MIDDLE},
                 phrase("%.9g", (double)mark * spacing).text);
    }
    draw_timed(&canvas, timed, (double)shown * height);
    for (size_t i = 0, first = 0; i < json_array_size(lanes); i++)
        first = draw_lane(&canvas, json_array_get(lanes, i), first);
    drawing->height = all * height + AXIS_ROOM;
    text_append(&drawing->caption, "A lane is an agent or a resource.");
    if (canvas.any_critical)
        text_append(&drawing->caption, " The amber bars are a critical path.");
    if (any_timed)
        text_append(&drawing->caption, " The grey posts are timed literals.");
    if (shown < rows)
        text_printf(&drawing->caption, " The first %zu of %zu rows.", shown, rows);
}
