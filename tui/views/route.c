/* View 7: the whole route, from which any entry can be removed. */
#include "tui/views/view.h"

enum { NUMBER_COLUMNS = 5, VERB_COLUMNS = 9 };

typedef struct {
    IdVector shown; /* positions of the entries that pass the filter */
} RouteList;

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    const Position *position = navigator->position;
    IdVector *shown = &((RouteList *)state->own)->shown;
    Text fixed = {0};
    VECTOR_EACH (constraint, position->constraints)
        text_printf(&fixed, FAINT "     the task " PLAIN HANG "%s\n", *constraint);
    const int fixed_rows =
        smaller(prose_height(text_string(&fixed), area.width - 2), area.height / 2);
    prose_draw(rect_inset(cut_top(&area, fixed_rows)), text_string(&fixed), &state->pane_top);
    text_free(&fixed);
    shown->count = 0;
    for (size_t i = 0; i < position->route.count; i++)
        if (filter_matches(state->filter, position->route.items[i].argument))
            VECTOR_PUSH(*shown, (uint32_t)i);
    if (shown->count == 0) {
        view_select(state, NULL);
        if (position->route.count)
            view_draw_no_match(state, area);
        else
            prose_draw_centred(area, STRONG "The route is empty." PLAIN " What you require or "
                                            "forbid, and the steps you take, are listed here.");
        return;
    }
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    view_put_title(&title, state, shown->count, position->route.count, "choice");
    int widest = 0;
    VECTOR_EACH (entry, position->route)
        widest = larger(widest, text_columns(entry->query));
    const char *selected =
        position->route.items[shown->items[clamped(state->list.cursor, 0, (int)shown->count - 1)]]
            .query;
    const int room = area.width - NUMBER_COLUMNS - VERB_COLUMNS - 3;
    list_fit_names(&state->list, area, smaller(widest, 3 * room / 2), room);
    if (text_columns(selected) > 3 * room / 2) {
        const int rows = smaller(prose_height(selected, area.width - 2), area.height / 2);
        prose_draw(rect_inset(cut_lower_pane(&area, rows)), selected, &state->pane_top);
    }
    list_place(&state->list, area, shown->count);
    for (int row = state->list.top; row < list_end(&state->list); row++) {
        const RouteEntry *entry = &position->route.items[shown->items[row]];
        Pen pen = list_pen(&state->list, row);
        Pen verb = list_first_line(&state->list, pen_take(&pen, NUMBER_COLUMNS + VERB_COLUMNS));
        pen_printf(&verb, INK_FAINT, "%3u  ", shown->items[row] + 1);
        pen_put(&verb, entry_ink(entry->kind), entry_verb(entry->kind));
        list_put_name(&state->list, pen, INK_PLAIN, &position->words,
                      entry->kind == ENTRY_STEP ? entry->query : entry->argument);
    }
    view_select(state, selected);
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    if (request != REQUEST_DROP && request != REQUEST_RESET)
        return false;
    /* While an order waits, the entries' numbers are about to change. */
    if (!state->selected || schedule_has_orders(navigator->schedule))
        return true;
    const uint32_t number = ((RouteList *)state->own)->shown.items[state->list.cursor] + 1;
    if (request == REQUEST_DROP)
        navigator_order(navigator, text_format("drop %u", number), "Dropped %s", state->selected);
    else
        navigator_order(navigator, mem_strdup("reset"), "Dropped every entry; u brings them back.");
    return true;
}

static void release(void *own) {
    VECTOR_FREE(((RouteList *)own)->shown);
}

const ScreenView ROUTE_VIEW = {SCOPE_ROUTE, sizeof(RouteList), draw, handle, .release = release};
