/* Drawing one figure as SVG that stands alone and fits a 16:9 slide. */
#pragma once

#include "base/text/text.h"

#include <jansson.h>

enum {
    SLIDE_WIDTH = 1280,
    SLIDE_MARGIN = 40,
    DRAWING_WIDTH = SLIDE_WIDTH - 2 * SLIDE_MARGIN,
    DRAWING_HEIGHT = 576, /* what the title leaves of the slide's 720 */
};

#define INK "#1c2733"
#define MUTED "#5d6b7a"
#define RULE "#dbe1e8"
#define BLUE "#2563a8"
#define PALE_BLUE "#e9f1fa"
#define AMBER "#b45f06"
#define PALE_AMBER "#fdf1de"

/* Starts as {0}. The origin is the top left corner below the title. */
typedef struct {
    Text title, body;
    Text caption; /* says what is shown, and what is left out or not known */
    Text source;  /* the task, the bounds and the route */
    double height;
} Drawing;

typedef enum { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } Anchor;

typedef struct {
    double size;
    const char *colour; /* NULL for INK */
    Anchor anchor;
    bool code;    /* in fixed-width type, whose width is known */
    double width; /* if not 0, longer code loses its middle, and is whole in a tooltip */
} TextStyle;

/* Appends text so that HTML and XML read it as text, also within an attribute. */
void markup_escape(Text *out, const char *string);

/* `y` is the middle of the line. */
void svg_text(Drawing *drawing, double x, double y, TextStyle style, const char *text);
/* `tooltip` may be NULL. */
void svg_box(Drawing *drawing, double x, double y, double width, double height, const char *fill,
             const char *tooltip);
void svg_rule(Drawing *drawing, double x1, double y1, double x2, double y2);
/* With its tip at the point, and turned clockwise from pointing right. */
void svg_arrowhead(Drawing *drawing, double x, double y, int degrees, const char *colour);
double svg_code_width(const char *text, double size);

/* Appends the whole <svg> element. */
void svg_finish(const Drawing *drawing, Text *out);
void drawing_free(Drawing *drawing);

/* ---- The charts, each drawn from the answer of a command and from nothing else ---- */

/* From an object of counts, keyed in ascending order by a length or a cost. */
void chart_bars(const json_t *counts, const char *axis, Drawing *drawing);
/* From `landmarks --order`, or without arrows from `landmarks --so-far`. */
void chart_ordering(const json_t *landmarks, Drawing *drawing);
/* From `shares --timed`, or without shades from `brave --timed --so-far`. */
void chart_timeline(const json_t *timed, Drawing *drawing);
/* From `links`, with its `plan`. */
void chart_links(const json_t *links, Drawing *drawing);
/* From `chart`. */
void chart_gantt(const json_t *chart, Drawing *drawing);
