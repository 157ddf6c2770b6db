/* A plan as a list of steps, with an arc from each step to those that it supplies with a fact. */
#include "command/render/page.h"
#include "command/report/svg.h"

#include <math.h>

enum { ROWS_ON_SLIDE = 32, TALLEST_ROW = 34, WIDEST_STEP = 440, ARCS_ON_SLIDE = 190 };
enum { ROW_ON_PAGE = 24, ARCS_ON_PAGE = 100, NUMBER_ROOM = 44, COUNT_ROOM = 36 };

/* Row 0 is the start, and the row after the last step is the goal. */
typedef struct {
    Drawing *drawing;
    size_t rows;     /* that are shown */
    double *middles; /* of each row's first line */
    double line_height, dots_x, facts_x;
    TextStyle fact;
    bool facts_below; /* where long steps leave no room beside them */
    bool any_arc, any_hidden;
} LinkCanvas;

/* A row has one colour for its dot, for its arcs, and for what other rows take from it. */
static const char *colour_of(size_t row) {
    static const char *const COLOURS[] = {BLUE, AMBER, GREEN, PURPLE, RED, TEAL};
    return row ? COLOURS[(row - 1) % COUNT_OF(COLOURS)] : MUTED;
}

static const char *row_name(const json_t *plan, size_t row) {
    const char *step = row ? json_string_value(json_array_get(plan, row - 1)) : "start";
    return step ? step : "goal";
}

static void draw_arc(LinkCanvas *canvas, size_t from, size_t to) {
    const double x = canvas->dots_x, span = (double)(to - from - 1) / (double)canvas->rows;
    const double bend = x - 28 - (1.3 * x - 40) * pow(span, 0.75);
    const double top = canvas->middles[from] + 2, bottom = canvas->middles[to] - 2;
    text_printf(&canvas->drawing->body,
                "<path d=\"M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1f\" fill=\"none\" stroke=\"%s\" "
                "stroke-width=\"1.5\" opacity=\"%s\"/>\n",
                x, top, bend, top, bend, bottom, x - 12, bottom, colour_of(from),
                from ? ".85" : ".35");
    svg_arrowhead(canvas->drawing, x - 5, bottom, 0, colour_of(from));
    canvas->any_arc = true;
}

/* The nearest supplier first, since what comes from the start says least. */
static json_t *links_into(const json_t *links, size_t row) {
    json_t *found = json_array(), *link;
    size_t i;
    json_array_foreach (links, i, link) {
        if (number_at(link, "to") != row)
            continue;
        size_t at = json_array_size(found);
        while (at && number_at(json_array_get(found, at - 1), "from") < number_at(link, "from"))
            at--;
        json_array_insert(found, at, link);
    }
    return found;
}

/* The row's arcs and the facts that they bring. Those beyond the line are counted on a slide, and
 * take further lines on the page. */
static void draw_needs(LinkCanvas *canvas, const json_t *links, size_t row) {
    Drawing *drawing = canvas->drawing;
    json_t *needs = links_into(links, row), *link;
    TextStyle style = canvas->fact;
    double x = canvas->facts_x, y = canvas->middles[row];
    size_t hidden = 0, i;
    json_array_foreach (needs, i, link) {
        const size_t from = number_at(link, "from");
        if (!i || from != number_at(json_array_get(needs, i - 1), "from"))
            draw_arc(canvas, from, row);
        const double width = svg_code_width(string_at(link, "fact"), style.size);
        const bool fits = x + width <= drawing_room(drawing) - COUNT_ROOM;
        if (is_on_slide(drawing) && (hidden || !fits)) {
            hidden++;
            continue;
        }
        if (i ? !fits : canvas->facts_below) {
            x = canvas->facts_x;
            y += 1.4 * style.size;
        }
        style.colour = colour_of(from);
        svg_text(drawing, x, y, style, string_at(link, "fact"));
        drawing->width = fmax(drawing->width, x + width);
        x += width + 10;
    }
    if (hidden)
        svg_text(drawing, x, y, (TextStyle){.size = style.size, .colour = MUTED},
                 phrase("+%zu", hidden).text);
    canvas->any_hidden |= hidden > 0;
    drawing->height = y + canvas->line_height / 2;
    json_decref(needs);
}

static void write_caption(const LinkCanvas *canvas, const json_t *links, Text *out) {
    const size_t length = length_at(links, "plan");
    text_append(out, canvas->any_arc ? "An arc is a causal link. With a step are the facts that it "
                                       "needs, coloured like their supplier."
                                     : "No fact links these steps.");
    if (length_at(links, "numeric_steps"))
        text_append(out, " How steps depend on numeric values is not drawn.");
    if (canvas->any_hidden)
        text_append(out, " +N counts the facts that do not fit.");
    if (canvas->rows <= length)
        text_printf(out, " The first %zu of %zu steps.", canvas->rows - 1, length);
    else if (canvas->rows == length + 1)
        text_append(out, " The goal is left out.");
}

void chart_links(const json_t *links, Drawing *drawing) {
    const json_t *plan = json_object_get(links, "plan");
    const bool slide = is_on_slide(drawing), linked = length_at(links, "links");
    const size_t length = json_array_size(plan);
    const size_t rows = slide && length + 2 > ROWS_ON_SLIDE ? ROWS_ON_SLIDE : length + 2;
    const double height = slide ? fmin(TALLEST_ROW, DRAWING_HEIGHT / (double)rows) : ROW_ON_PAGE;
    const TextStyle step = {slide ? fmin(17, 0.74 * height) : 14, INK, ANCHOR_START, true,
                            slide ? WIDEST_STEP : INFINITY};
    LinkCanvas canvas = {.drawing = drawing,
                         .rows = rows,
                         .middles = NEW_ARRAY(double, rows),
                         .line_height = height,
                         .dots_x = !linked ? 0
                                   : slide ? ARCS_ON_SLIDE
                                           : ARCS_ON_PAGE,
                         .fact = {.size = fmin(14.5, step.size - 1), .code = true}};
    const double x = canvas.dots_x + NUMBER_ROOM;
    for (size_t row = 0; row < rows; row++)
        canvas.facts_x =
            fmax(canvas.facts_x,
                 x + 24 + fmin(step.width, svg_code_width(row_name(plan, row), step.size)));
    drawing->width = slide ? DRAWING_WIDTH : canvas.facts_x;
    canvas.facts_below = !slide && canvas.facts_x > 0.55 * PAGE_WIDTH;
    if (canvas.facts_below)
        canvas.facts_x = x + 24;
    for (size_t row = 0; row < rows; row++) {
        const double y = canvas.middles[row] = drawing->height + height / 2;
        if (row && row <= length)
            svg_text(drawing, x - 8, y, (TextStyle){canvas.fact.size, MUTED, ANCHOR_END, false, 0},
                     figure_size(row).text);
        svg_text(drawing, x, y, step, row_name(plan, row));
        draw_needs(&canvas, json_object_get(links, "links"), row);
    }
    for (size_t row = 0; row < rows; row++) {
        const double y = canvas.middles[row];
        if (row)
            svg_rule(drawing, canvas.dots_x + 10, y - height / 2, drawing->width, y - height / 2);
        if (linked)
            text_printf(&drawing->body, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"5\" fill=\"%s\"/>\n",
                        canvas.dots_x, y, colour_of(row));
    }
    write_caption(&canvas, links, &drawing->caption);
    free(canvas.middles);
}
