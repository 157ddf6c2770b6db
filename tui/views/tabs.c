#include "tui/views/tabs.h"

extern const ScreenView FACETS_VIEW, BUILD_VIEW, TIMELINE_VIEW, LANDMARKS_VIEW, PLANS_VIEW,
    MODEL_VIEW, ROUTE_VIEW, USES_VIEW;

const ScreenView *const VIEWS[TAB_COUNT] = {
    &FACETS_VIEW, &BUILD_VIEW, &TIMELINE_VIEW, &LANDMARKS_VIEW,
    &PLANS_VIEW,  &MODEL_VIEW, &ROUTE_VIEW,    &USES_VIEW,
};

static int numbered_view(const Tabs *tabs) {
    return tabs->current >= VIEW_COUNT ? tabs->behind : tabs->current;
}

void tabs_show(Tabs *tabs, int tab) {
    tabs->behind = numbered_view(tabs);
    tabs->current = tab;
}

bool tabs_carry_out(Tabs *tabs, KeyRequest request, const char *key) {
    const bool is_pop_up = tabs->current >= VIEW_COUNT;
    const int number = request == REQUEST_VIEW ? key[0] - '1' : -1;
    const bool steps = request == REQUEST_NEXT_VIEW || request == REQUEST_PREVIOUS_VIEW;
    if (is_pop_up && (steps || number == tabs->current || request == REQUEST_QUIT ||
                      (request == REQUEST_CANCEL && !*tabs->states[tabs->current].filter)))
        tabs->current = tabs->behind;
    else if (steps)
        tabs->current =
            (tabs->current + (request == REQUEST_NEXT_VIEW ? 1 : VIEW_COUNT - 1)) % VIEW_COUNT;
    else if (number >= 0)
        tabs_show(tabs, number);
    else
        return false;
    return true;
}

void tabs_reset(Tabs *tabs) {
    tabs_free(tabs);
    tabs->current = numbered_view(tabs);
    for (int view = 0; view < TAB_COUNT; view++)
        tabs->states[view] =
            (ViewState){.filter = mem_strdup(""), .own = mem_alloc(1, VIEWS[view]->own_size)};
}

void tabs_free(Tabs *tabs) {
    for (int view = 0; view < TAB_COUNT && tabs->states[view].own; view++) {
        ViewState *state = &tabs->states[view];
        VIEWS[view]->release(state->own);
        free(state->own);
        free(state->filter);
        free(state->source.filter);
        free(state->selected);
        free(state->last_selected);
    }
}

void tabs_draw(const Tabs *tabs, Rect row) {
    Pen pen = pen_at(row, 0);
    pen_fill(pen, INK_FAINT, "─");
    int needed = 0;
    for (int view = 0; view < VIEW_COUNT; view++)
        needed += text_columns(key_scope_name(VIEWS[view]->scope)) + text_columns(" 1  ");
    const int gap = clamped((row.width - needed) / VIEW_COUNT, 0, 2);
    for (int view = 0; view < VIEW_COUNT; view++) {
        const bool current = view == numbered_view(tabs);
        pen_take(&pen, view == 0 ? smaller(gap, 1) : gap);
        const int start = pen.x;
        pen_printf(&pen, current ? INK_TITLE : INK_FAINT, " %d ", view + 1);
        if (current || needed <= row.width)
            pen_printf(&pen, current ? INK_TITLE_STRONG : INK_PLAIN, "%s ",
                       key_scope_name(VIEWS[view]->scope));
        terminal_mark_key(row.y, start, pen.x - start, figure_size((size_t)view + 1).text);
    }
}
