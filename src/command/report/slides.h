/* The table of a report's figures: what each asks, and which chart draws it. */
#pragma once

#include "command/report/report.h"
#include "command/report/svg.h"

typedef enum {
    SLIDE_WHOLE,
    SLIDE_PARTIAL,    /* it shows what is proved so far, and says so */
    SLIDE_EMPTY,      /* there is nothing to draw */
    SLIDE_UNFINISHED, /* nothing was found in time */
} SlideStatus;

typedef struct Slide {
    const char *name; /* for `export svg` */
    const char *title;
    SlideStatus (*draw)(const struct Slide *slide, Report *report, Drawing *drawing);
    ReportPart part; /* that it shows */
    unsigned plan;   /* which of that part's plans */
} Slide;

/* In the order of the page; NULL past the last. */
const Slide *slide_at(size_t index);

/* Whether it can be drawn for MEDIUM_GRAPHVIZ. */
bool slide_is_graph(const Slide *slide);

static inline bool slide_is_drawn(SlideStatus status) {
    return status == SLIDE_WHOLE || status == SLIDE_PARTIAL;
}

/* For SLIDE_EMPTY, the caption says why there is nothing to draw. */
SlideStatus slide_draw(const Slide *slide, Report *report, Drawing *drawing);

/* The steps of the first plan that the figures show; no array if none was found. */
const json_t *slides_first_plan(Report *report);

/* ---- The page (html.c) ---- */

/* Returns whether everything on the page is a whole answer. */
bool html_write(Report *report, Text *out);

/* The page's style sheet and script (assets.c). */
void html_write_style(Text *out);
extern const char HTML_SCRIPT[];
