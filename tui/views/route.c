/* A pop-up with the whole route, from which any entry can be removed. */
#include "base/text/unicode.h"
#include "tui/views/view.h"

enum { NUMBER_COLUMNS = 5, VERB_COLUMNS = 9, FEWEST_ROWS = 4 };
static const char ASIDE_MARK[] = "  set aside";

/* The view keeps the positions of the entries that pass the filter. */
static const RouteEntry *entry_at(const Position *position, const ViewState *state, int row) {
    const IdVector *shown = state->own;
    return &position->route.items[shown->items[clamped(row, 0, (int)shown->count - 1)]];
}

/* As `drop` takes it. */
static Phrase entry_label(const RouteEntry *entry) {
    return phrase("%s%zu", entry->reason ? "a" : "", entry->number);
}

static void draw_row(const Position *position, const ViewState *state, int row) {
    const RouteEntry *entry = entry_at(position, state, row);
    Pen pen = list_pen(&state->list, row);
    Pen verb = list_first_line(&state->list, pen_take(&pen, NUMBER_COLUMNS + VERB_COLUMNS));
    pen_printf(&verb, INK_FAINT, "%3s  ", entry_label(entry).text);
    pen_put(&verb, entry->reason ? INK_FAINT : entry_ink(entry->kind), entry_verb(entry->kind));
    if (entry->reason)
        pen_printf_right(&pen, INK_NOTICE, "%s", ASIDE_MARK);
    list_put_name(&state->list, pen, entry->reason ? INK_FAINT : INK_PLAIN, &position->words,
                  entry->kind == ENTRY_STEP ? entry->query : entry->argument);
}

/* What the selected row has no room for. */
static void draw_detail(const RouteEntry *entry, bool is_cut, ViewState *state, Rect *area) {
    Text prose = {0};
    if (is_cut)
        text_printf(&prose, "%s\n", entry->query);
    if (entry->reason) {
        text_append(&prose, NOTICE "Set aside: " PLAIN);
        unicode_append_safe(&prose, entry->reason, strlen(entry->reason));
        text_append(&prose, "\n" FAINT "It constrains nothing, and each reload tries it again.");
    }
    if (prose.count) {
        const int rows = smaller(prose_height(prose.items, area->width - 2), area->height / 2);
        prose_draw(rect_inset(cut_lower_pane(area, rows)), prose.items, &state->pane_top);
    }
    text_free(&prose);
}

/* Clears the top of the area, as far as the route needs, and leaves the rest of the view below. */
static Rect open_pop_up(const Position *position, Rect area) {
    const int room =
        larger(1, area.width - NUMBER_COLUMNS - VERB_COLUMNS - text_columns(ASIDE_MARK));
    int lines = 1, rows = position->route.count > position->in_force ? FEWEST_ROWS + 2 : 1;
    VECTOR_EACH (entry, position->route)
        lines = larger(lines, 1 + text_columns(entry->query) / room);
    rows += (int)position->route.count * lines + (lines > 1 ? lines + 1 : 0);
    VECTOR_EACH (constraint, position->constraints)
        rows += 2 + text_columns(*constraint) / room;
    Rect pop_up = cut_top(&area, clamped(rows, FEWEST_ROWS, area.height - 1));
    for (int row = 0; row < pop_up.height; row++)
        pen_fill(pen_at(pop_up, row), INK_PLAIN, " ");
    pen_fill(pen_at(area, 0), INK_ACCENT, "━");
    return pop_up;
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    const Position *position = navigator->position;
    IdVector *shown = state->own;
    area = open_pop_up(position, area);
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
    const RouteEntry *selected = entry_at(position, state, state->list.cursor);
    const int mark = position->route.count > position->in_force ? text_columns(ASIDE_MARK) : 0;
    const int room = area.width - NUMBER_COLUMNS - VERB_COLUMNS - mark - 3;
    list_fit_names(&state->list, area, smaller(widest, 3 * room / 2), room);
    draw_detail(selected, text_columns(selected->query) > 3 * room / 2, state, &area);
    list_place(&state->list, area, shown->count);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_row(position, state, row);
    state->selected = selected->reason ? NULL : mem_strdup(selected->query);
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    if (request != REQUEST_DROP && request != REQUEST_RESET)
        return false;
    /* While an order waits, the entries' numbers are about to change. */
    if (!((IdVector *)state->own)->count || schedule_has_orders(navigator->schedule))
        return true;
    const RouteEntry *entry = entry_at(navigator->position, state, state->list.cursor);
    if (request == REQUEST_DROP)
        navigator_order(navigator, text_format("drop %s", entry_label(entry).text), "Dropped %s",
                        entry->query);
    else
        navigator_order(navigator, mem_strdup("reset"), "Dropped every entry; u brings them back.");
    return true;
}

static void release(void *own) {
    VECTOR_FREE(*(IdVector *)own);
}

const ScreenView ROUTE_VIEW = {SCOPE_ROUTE, sizeof(IdVector), draw, handle, .release = release};
