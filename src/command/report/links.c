/* A plan as a list of steps, with an arc from each step to those that it supplies with a fact. */
#include "command/render/page.h"
#include "command/report/svg.h"

#include <math.h>

enum { MOST_ROWS = 32, TALLEST_ROW = 34, ARC_ROOM = 190, NUMBER_ROOM = 44, WIDEST_STEP = 440 };

/* A row has one colour for its dot, for its arcs, and for what other rows take from it. */
static const char *colour_of(size_t row) {
    static const char *const COLOURS[] = {BLUE, AMBER, "#2b7d4f", "#9a3d8f", "#b3372f", "#0f7b8a"};
    return row ? COLOURS[(row - 1) % COUNT_OF(COLOURS)] : "#7b8794";
}

static const char *row_name(const json_t *plan, size_t row) {
    const char *step = row ? json_string_value(json_array_get(plan, row - 1)) : "start";
    return step ? step : "goal";
}

static void draw_arc(size_t from, size_t to, size_t rows, double height, Drawing *drawing) {
    const double reach =
        16 + (1.3 * ARC_ROOM - 40) * pow((double)(to - from - 1) / (double)rows, 0.75);
    const double top = height * ((double)from + 0.5), bottom = height * ((double)to + 0.5);
    text_printf(&drawing->body,
                "<path d=\"M%d %.1fC%.1f %.1f %.1f %.1f %d %.1f\" fill=\"none\" stroke=\"%s\" "
                "stroke-width=\"1.5\" opacity=\"%s\"/>\n",
                ARC_ROOM, top + 2, ARC_ROOM - 12 - reach, top + 2, ARC_ROOM - 12 - reach,
                bottom - 2, ARC_ROOM - 12, bottom - 2, colour_of(from), from ? ".85" : ".4");
    svg_arrowhead(drawing, ARC_ROOM - 5, bottom - 2, 0, colour_of(from));
}

/* Its arcs, and from `x` on the facts that they bring, as far as there is room. */
static void draw_needs(const json_t *links, size_t row, size_t rows, double x, TextStyle style,
                       Drawing *drawing) {
    const double height = drawing->height / (double)rows, y = height * ((double)row + 0.5);
    size_t hidden = 0, i;
    const json_t *link;
    /* The nearest supplier first, since what comes from the start says least. */
    for (size_t from = row; from-- > 0;) {
        bool linked = false;
        style.colour = colour_of(from);
        json_array_foreach (links, i, link) {
            if (number_at(link, "from") != from || number_at(link, "to") != row)
                continue;
            linked = true;
            const double width = svg_code_width(string_at(link, "fact"), style.size);
            hidden += hidden || x + width > DRAWING_WIDTH - 36;
            if (!hidden) {
                svg_text(drawing, x, y, style, string_at(link, "fact"));
                x += width + 10;
            }
        }
        if (linked)
            draw_arc(from, row, rows, height, drawing);
    }
    if (hidden)
        svg_text(drawing, x, y, (TextStyle){.size = style.size, .colour = MUTED},
                 phrase("+%zu", hidden).text);
}

void chart_links(const json_t *links, Drawing *drawing) {
    const json_t *plan = json_object_get(links, "plan");
    const size_t length = json_array_size(plan),
                 rows = length + 2 < MOST_ROWS ? length + 2 : MOST_ROWS;
    const double height = fmin(TALLEST_ROW, DRAWING_HEIGHT / (double)rows);
    const TextStyle step = {fmin(17, 0.74 * height), INK, ANCHOR_START, true, WIDEST_STEP};
    const TextStyle fact = {.size = fmin(14.5, step.size - 1), .code = true};
    drawing->height = height * (double)rows;
    double widest = 0;
    for (size_t row = 0; row < rows; row++)
        widest = fmax(widest, fmin(WIDEST_STEP, svg_code_width(row_name(plan, row), step.size)));
    for (size_t row = 0; row < rows; row++) {
        const double y = height * ((double)row + 0.5), x = ARC_ROOM + NUMBER_ROOM;
        if (row % 2)
            svg_box(drawing, ARC_ROOM + 10, y - height / 2, DRAWING_WIDTH - ARC_ROOM - 10, height,
                    "#f5f7fa", NULL);
        if (row && row <= length)
            svg_text(drawing, x - 8, y, (TextStyle){fact.size, MUTED, ANCHOR_END, false, 0},
                     figure_size(row).text);
        svg_text(drawing, x, y, step, row_name(plan, row));
        draw_needs(json_object_get(links, "links"), row, rows, x + widest + 28, fact, drawing);
        text_printf(&drawing->body, "<circle cx=\"%d\" cy=\"%.1f\" r=\"5\" fill=\"%s\"/>\n",
                    ARC_ROOM, y, colour_of(row));
    }
    text_append(&drawing->caption, "An arc is a causal link. Beside a step are the facts that it "
                                   "needs, coloured like their supplier.");
    if (rows <= length)
        text_printf(&drawing->caption, " The first %zu of %zu steps.", rows - 1, length);
}
