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

static inline bool slide_is_drawn(SlideStatus status) {
    return status == SLIDE_WHOLE || status == SLIDE_PARTIAL;
}

/* Appends the <svg> element if there is one to draw, and for SLIDE_EMPTY a sentence that says why
 * not. */
SlideStatus slide_write(const Slide *slide, Report *report, Text *out);

/* ---- The page (html.c) ---- */

/* Returns whether everything on the page is a whole answer. */
bool html_write(Report *report, Text *out);

/* The page's style sheet and script (assets.c). */
extern const char HTML_STYLE[], HTML_SCRIPT[];
