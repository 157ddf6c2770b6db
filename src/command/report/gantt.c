/* A plan over time: its actions as bars in lanes. */
#include "command/render/lanes.h"
#include "command/render/page.h"
#include "command/report/svg.h"

#include <math.h>

enum { NAME_ROOM = 170, AXIS_ROOM = 30, TALLEST_ROW = 44, MOST_ROWS = 30, MARK_ROOM = 90 };
enum { BARS_WIDTH = DRAWING_WIDTH - NAME_ROOM - 20, NARROWEST_LABEL = 30 };

typedef struct {
    Drawing *drawing;
    double span, row_height, size;
} GanttCanvas;

static double x_at(const GanttCanvas *canvas, double time) {
    return NAME_ROOM + time / canvas->span * BARS_WIDTH;
}

static void draw_bar(const GanttCanvas *canvas, const json_t *bar, const char *lane, size_t row) {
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
                 (TextStyle){canvas->size, "#fff", ANCHOR_START, true, width - 10}, label);
    free(label);
    free(tooltip);
}

/* Without a canvas it only counts. Returns the first row after the lane. */
static size_t draw_lane(const GanttCanvas *canvas, const json_t *lane, size_t first) {
    const json_t *bars = array_at(lane, "bars");
    size_t *row_of = NEW_ARRAY(size_t, json_array_size(bars));
    const size_t end = first + lane_rows(bars, row_of);
    for (size_t i = 0; canvas && i < json_array_size(bars); i++)
        if (first + row_of[i] < MOST_ROWS)
            draw_bar(canvas, json_array_get(bars, i), string_at(lane, "name"), first + row_of[i]);
    if (canvas && first < MOST_ROWS) {
        const double top = canvas->row_height * (double)first;
        svg_rule(canvas->drawing, 0, top, DRAWING_WIDTH, top);
        svg_text(canvas->drawing, 0, top + canvas->row_height / 2,
                 (TextStyle){canvas->size, INK, ANCHOR_START, true, NAME_ROOM - 10},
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
            fmin(next ? x_at(canvas, decimal_at(next, "time")) : INFINITY, DRAWING_WIDTH) - x;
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
    size_t rows = 0;
    for (size_t i = 0; i < json_array_size(lanes); i++)
        rows = draw_lane(NULL, json_array_get(lanes, i), rows);
    const double shown = fmin((double)rows, MOST_ROWS),
                 all = fmax(1, shown + (json_array_size(timed) > 0));
    const double height = fmin(TALLEST_ROW, (DRAWING_HEIGHT - AXIS_ROOM) / all);
    const GanttCanvas canvas = {drawing, chart_span(chart), height, fmin(16, 0.7 * height)};
    const double spacing = axis_spacing(canvas.span * MARK_ROOM / BARS_WIDTH);
    for (size_t mark = 0; (double)mark * spacing <= canvas.span; mark++) {
        const double x = x_at(&canvas, (double)mark * spacing);
        svg_rule(drawing, x, 0, x, all * height + 4);
        svg_text(drawing, x, all * height + AXIS_ROOM / 2.0 + 3,
                 (TextStyle){.size = 15, .colour = MUTED, .anchor = ANCHOR_MIDDLE},
                 phrase("%.9g", (double)mark * spacing).text);
    }
    draw_timed(&canvas, timed, shown * height);
    for (size_t i = 0, first = 0; i < json_array_size(lanes); i++)
        first = draw_lane(&canvas, json_array_get(lanes, i), first);
    drawing->height = all * height + AXIS_ROOM;
    text_append(&drawing->caption, "A lane is an agent or a resource.");
    if (length_at(chart, "critical_path"))
        text_append(&drawing->caption, " The amber bars are a critical path.");
    if (json_array_size(timed))
        text_append(&drawing->caption, " The dark lines are timed literals.");
    if (rows > MOST_ROWS)
        text_printf(&drawing->caption, " The first %d of %zu rows.", MOST_ROWS, rows);
}
