/* What every view implements.
 *
 * A view is drawn afresh after each key, and asks the schedule for what it shows. Moving in its
 * list, filtering, scrolling its second pane, and requiring, forbidding or explaining its
 * selection are done for it. It handles a key only straight after it was drawn, so what it has
 * borrowed from answers is then still good. */
#pragma once

#include "command/render/page.h"
#include "tui/navigator.h"
#include "tui/widgets/list.h"

/* Everything that a view's rows are made from, so that they are made again only when it changes. */
typedef struct {
    uint64_t versions[5]; /* of answers */
    int options[3];
    char *filter;
} RowSource;

typedef struct {
    List list;
    RowSource source;
    KeyScope mode;  /* 0, or the keys that apply in place of the view's own, if drawing sets it */
    int pane_top;   /* how far the second pane is scrolled */
    char *filter;   /* folded; "" for none */
    char *selected; /* owned; the query that the cursor stands for, if drawing sets one */
    char *last_selected; /* the same in the frame before */
    void *own;           /* ScreenView.own_size bytes, zero at first */
} ViewState;

typedef struct {
    KeyScope scope; /* also gives its name */
    size_t own_size;
    void (*draw)(Navigator *navigator, ViewState *state, Rect area);
    /* Is asked first, and is false for what it leaves to others. */
    bool (*handle)(Navigator *navigator, ViewState *state, KeyRequest request);
    void (*click)(ViewState *state, int y, int x); /* may be NULL */
    void (*release)(void *own);
} ScreenView;

static inline KeyScope view_keys(const ScreenView *view, const ViewState *state) {
    return state->mode ? state->mode : view->scope;
}

enum { WIDE_WINDOW = 120 };

/* ---- For views ---- */

/* Notes the source, whose filter is the view's. False if it is the same as the last one. */
bool row_source_update(ViewState *state, RowSource source);

/* Says that the answer is still awaited, or why there is none. False if it is whole. */
bool view_draw_missing(Rect area, const Answer *answer, const char *awaited);
/* The same for a view that has no row yet, with a plan to look at meanwhile if one is known. */
bool view_draw_awaited(Navigator *navigator, ViewState *state, Rect area, const Answer *answer,
                       const char *awaited);
/* After a list's title: that it is not whole, and how many more it may come to have. */
void view_put_so_far(Pen *pen, bool finished, size_t undecided);
/* Says that there is no plan, and what to do. False unless that is known to be so. */
bool view_draw_no_plan(Navigator *navigator, Rect area);
/* Says that the filter lets no row through. */
void view_draw_no_match(const ViewState *state, Rect area);
/* Cuts off room for details: beside the list in a wide window that leaves it its `columns`, and
 * otherwise below it. */
Rect view_cut_details(Rect *area, int rows, int columns);
/* A list's title: "12 operators", or "3 of 12 operators" and the filter. */
void view_put_title(Pen *pen, const ViewState *state, size_t shown, size_t total, const char *noun);

Ink entry_ink(EntryKind kind);
/* In columns. */
int widest_string(const json_t *array);
bool array_has(const json_t *array, const char *string);
