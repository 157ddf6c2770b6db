/* Styled text, wrapped to a pane. It is an ordinary string, in which control characters switch the
 * Ink.
 *
 * A line's continuations are indented to its HANG, or else as far as the line itself. Lines break
 * between atoms rather than inside them. An ink lasts until the next mark or the line's end. */
#pragma once

#include "base/text/text.h"
#include "tui/widgets/draw.h"

/* Control characters, which names never hold. They are in the order of Ink. */
#define PLAIN "\020"
#define STRONG "\021"
#define FAINT "\022"
#define ACCENT "\023"
#define HEADING "\024"
#define GOOD "\025"
#define BAD "\026"
#define NOTICE "\027"
#define HANG "\037"

typedef struct {
    const char *start;
    size_t length;
    int indent;
    Ink ink; /* at its start */
} ProseLine;

typedef VECTOR(ProseLine) ProseLines;

/* The lines point into the prose. With `tables`, a line that is indented and has no HANG stays
 * whole. */
ProseLines prose_wrap(const char *prose, int width, bool tables);
int prose_height(const char *prose, int width);
int prose_line_columns(const ProseLine *line);
/* Leaves out the first `skipped` columns. */
void prose_write_line(Pen *pen, const ProseLine *line, int skipped);

/* Draws from line *top on, which it keeps in range, and says so if more lines follow. `top` may be
 * NULL for prose that does not scroll. */
void prose_draw(Rect area, const char *prose, int *top);
/* The same from a format, without scrolling. */
PRINTF_LIKE(2) void prose_printf(Rect area, const char *format, ...);
/* A few words in the middle of an area that has nothing else to show. */
void prose_draw_centred(Rect area, const char *prose);
/* The same for what may be too long for the area; `top` is as for prose_draw. */
void prose_scroll_centred(Rect area, const char *prose, int *top);
