/* Drawing one figure as SVG. On a 16:9 slide it shows what fits, and says what it leaves out. On
 * the page it shows everything, in type of at least 13 px, and is as tall as that takes. */
#pragma once

#include "base/containers/vector.h"
#include "base/text/text.h"

#include <jansson.h>

enum {
    DRAWING_WIDTH = 1200, /* what the margins and the title leave of a slide's 1280 by 720 */
    DRAWING_HEIGHT = 576,
    PAGE_WIDTH = 940, /* a wider drawing would be hard to read on paper */
};

/* As a `fill` or a `stroke`, each of these follows the page's theme (assets.c). */
#define PAPER "#ffffff"
#define INK "#1c2733"
#define MUTED "#5d6b7a"
#define RULE "#dbe1e8"
#define BLUE "#2563a8"
#define PALE_BLUE "#e9f1fa"
#define AMBER "#b45f06"
#define PALE_AMBER "#fdf1de"
#define GREEN "#2b7d4f"
#define PURPLE "#9a3d8f"
#define RED "#b3372f"
#define TEAL "#0f7b8a"

typedef enum { MEDIUM_SLIDE, MEDIUM_PAGE, MEDIUM_GRAPHVIZ } Medium;

enum { SAMPLE_WIDTH = 34, SAMPLE_HEIGHT = 18 };

typedef struct {
    char *sample; /* markup of that size */
    char *meaning;
} LegendEntry;

/* Starts with only its medium. The origin is the top left corner below the title. */
typedef struct {
    Medium medium;
    Text title, body;
    Text caption; /* says what is shown, and what is left out or not known */
    Text source;  /* the task, the bounds and the route */
    VECTOR(LegendEntry) legend;
    double width, height;
} Drawing;

static inline bool is_on_slide(const Drawing *drawing) {
    return drawing->medium == MEDIUM_SLIDE;
}

/* The width that a chart should keep to. */
static inline double drawing_room(const Drawing *drawing) {
    return is_on_slide(drawing) ? DRAWING_WIDTH : PAGE_WIDTH;
}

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
/* Appends markup, with the text in the place of its one `%s`. Names reach the page only so. */
void markup_write(Text *out, const char *markup, const char *text);

/* `y` is the middle of the line. */
void svg_text(Drawing *drawing, double x, double y, TextStyle style, const char *text);
/* `tooltip` may be NULL. */
void svg_box(Drawing *drawing, double x, double y, double width, double height, const char *fill,
             const char *tooltip);
void svg_rule(Drawing *drawing, double x1, double y1, double x2, double y2);
/* With its tip at the point, and turned clockwise from pointing right. */
void svg_arrowhead(Drawing *drawing, double x, double y, int degrees, const char *colour);
double svg_code_width(const char *text, double size);

/* Moves what is drawn in `sample`, which starts as {0}, into the legend. */
void svg_explain(Drawing *drawing, Drawing *sample, const char *meaning);

/* Appends the <svg> element, with the title, caption, legend and source in a group of the class
 * `frame`. The page sets those in its own type, so there the viewBox is that of the body alone. */
void svg_finish(const Drawing *drawing, Text *out);
void drawing_free(Drawing *drawing);

/* ---- The charts, each drawn from the answer of a command and from nothing else ---- */

/* From an object of counts, keyed in ascending order by a length or a cost. */
void chart_bars(const json_t *counts, const char *axis, Drawing *drawing);
/* From `shares --timed`, or without shades from `brave --timed --so-far`. */
void chart_timeline(const json_t *timed, Drawing *drawing);
/* From `links`, with its `plan`. */
void chart_links(const json_t *links, Drawing *drawing);
/* From `chart`. */
void chart_gantt(const json_t *chart, Drawing *drawing);
