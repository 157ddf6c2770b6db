/* A bar for each length or cost. */
#include "command/render/figures.h"
#include "command/report/svg.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TOP = 24, PLOT_HEIGHT = 260, WIDEST_SLOT = 170, SLOT_ON_PAGE = 86, MOST_TICKS = 6 };
enum { LINEAR_DECADES = 3, LINEAR_DIGITS = 15 };

/* Heights run from 0 to `top`, in plans or in their logarithm. */
typedef struct {
    bool logarithmic;
    double top, tick;
} BarScale;

/* A count may be beyond the range of a double. */
static double decades(const char *count) {
    const Phrase leading = phrase("%.*s", LINEAR_DIGITS, count);
    return log10(fmax(1, strtod(leading.text, NULL))) +
           (double)(strlen(count) - strlen(leading.text));
}

/* The least of 1, 2, 5, 10, 20, ... that is not below the value. */
static double round_step(double value) {
    const double power = pow(10, floor(log10(fmax(1, value))));
    return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

static BarScale scale_for(const json_t *counts) {
    double low = INFINITY, high = 0;
    const char *key;
    const json_t *count;
    json_object_foreach ((json_t *)counts, key, count) {
        low = fmin(low, decades(json_string_value(count)));
        high = fmax(high, decades(json_string_value(count)));
    }
    BarScale scale = {.logarithmic = high - low > LINEAR_DECADES || high > LINEAR_DIGITS};
    const double highest = scale.logarithmic ? high : round(pow(10, high));
    scale.tick = round_step(highest / MOST_TICKS);
    scale.top = scale.tick * ceil(highest / scale.tick);
    return scale;
}

static Phrase tick_label(BarScale scale, double value) {
    return scale.logarithmic ? phrase(value > 0 ? "1e%.0f" : "1", value)
                             : figure_size((size_t)value);
}

static void draw_ticks(BarScale scale, double left, Drawing *drawing) {
    for (int i = 0; i * scale.tick <= scale.top; i++) {
        const double value = i * scale.tick, y = TOP + PLOT_HEIGHT * (1 - value / scale.top);
        svg_rule(drawing, left, y, drawing->width, y);
        svg_text(drawing, left - 10, y, (TextStyle){15, MUTED, ANCHOR_END, false, 0},
                 tick_label(scale, value).text);
    }
}

void chart_bars(const json_t *counts, const char *axis, Drawing *drawing) {
    const BarScale scale = scale_for(counts);
    const double left = 10 + svg_code_width(tick_label(scale, scale.top).text, 16);
    const double bars = (double)json_object_size(counts), base = TOP + PLOT_HEIGHT;
    const double room = fmin(drawing_room(drawing) - left,
                             is_on_slide(drawing) ? INFINITY : fmax(3, bars) * SLOT_ON_PAGE);
    const double slot = fmin(WIDEST_SLOT, room / bars);
    drawing->width = left + room;
    draw_ticks(scale, left, drawing);
    double x = left + (room - slot * (bars - 1)) / 2, free_from = 0;
    const char *key;
    const json_t *value;
    json_object_foreach ((json_t *)counts, key, value) {
        const char *count = json_string_value(value);
        const double amount = scale.logarithmic ? decades(count) : strtod(count, NULL);
        const double height = fmax(2, PLOT_HEIGHT * amount / scale.top);
        const double width = slot < 4 ? slot : 0.72 * slot, half = svg_code_width(key, 17) / 2;
        svg_box(drawing, x - width / 2, base - height, width, height, BLUE,
                phrase("%s %s: %s", axis, key, figure_count(count).text).text);
        const Phrase figure = figure_count(count);
        const double size = slot < 120 ? 13 : 17;
        if (svg_code_width(figure.text, size) <= slot - 4)
            svg_text(drawing, x, base - height - 13,
                     (TextStyle){.size = size, .anchor = ANCHOR_MIDDLE}, figure.text);
        if (x - half >= free_from && x + half <= drawing->width) {
            svg_text(drawing, x, base + 18, (TextStyle){.size = 17, .anchor = ANCHOR_MIDDLE}, key);
            free_from = x + half + 14;
        }
        x += slot;
    }
    svg_text(drawing, left + room / 2, base + 46, (TextStyle){16, MUTED, ANCHOR_MIDDLE, false, 0},
             axis);
    drawing->height = base + 58;
    text_printf(&drawing->caption, "The number of plans of each %s that has any%s.", axis,
                scale.logarithmic ? ", on a logarithmic scale" : "");
}
