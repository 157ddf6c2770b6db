/* Draws what is always visible, around the view or the page that is open. */
#include "tui/screen.h"

#include <string.h>

enum { SPINS_PER_SECOND = 6, ACTIVITY_COLUMNS = 34 };
/* Work that ends sooner is not worth a mention. */
static const double NOTICEABLE_SECONDS = 0.15;

/* The time is written first, so that a narrow line cuts the description instead. */
static void put_activity(Pen *pen, const Schedule *schedule, double seconds) {
    static const char *const spinner[] = {"◐", "◓", "◑", "◒"};
    const char *spin = spinner[(size_t)(seconds * SPINS_PER_SECOND) % COUNT_OF(spinner)];
    char progress[PROGRESS_LENGTH];
    budget_progress(&schedule->worker.budget, progress);
    pen_printf_right(pen, INK_ACCENT, " (%.0f s, Esc stops) ", seconds);
    pen_printf_right(pen, INK_ACCENT, " %s %s", spin,
                     *progress ? progress : schedule_activity(schedule));
}

static void draw_status(Navigator *navigator, Rect row) {
    Pen pen = pen_at(row, 0);
    pen_fill(pen, INK_FAINT, "─");
    const double seconds = budget_now() - navigator->schedule->busy_since;
    const bool busy = schedule_activity(navigator->schedule) && seconds >= NOTICEABLE_SECONDS;
    if (navigator->message) {
        Pen words = pen;
        pen_take_right(&words, busy ? ACTIVITY_COLUMNS : 0);
        pen_printf(&words, navigator->message_ink, " %s ", navigator->message);
        pen.x = words.x;
    }
    if (busy)
        put_activity(&pen, navigator->schedule, seconds);
}

/* False if it does not fit. A key that a lesson takes, or whose answer it withholds, is left out.
 */
static bool put_binding(const Screen *screen, Pen *pen, const Binding *binding) {
    const Phrase key = phrase("%.*s", (int)strcspn(binding->keys, " "), binding->keys);
    const bool asks_for_fix = binding->request == REQUEST_WHY ||
                              binding->request == REQUEST_REPAIR ||
                              binding->request == REQUEST_REJECT;
    if (tutor_takes(&screen->tutor, key.text) ||
        (screen->navigator.withholds_fixes && asks_for_fix))
        return true;
    const bool fits = text_columns(key.text) + 1 + text_columns(binding->label) <= pen_room(pen);
    if (fits)
        pen_key(pen, key.text, binding->label);
    return fits;
}

static bool is_pinned(const Binding *binding) {
    return binding->request == REQUEST_HELP || binding->request == REQUEST_QUIT;
}

/* The view's keys, then as many global ones as fit. Help and quit always stand at the right, and
 * room is kept for undo and why. */
static void draw_view_keys(const Screen *screen, Pen pen, KeyScope scope) {
    Pen pinned = pen_take_right(&pen, text_columns("? help  q quit"));
    pen_take_right(&pen, 2);
    Pen own = pen;
    pen_take_right(&own, text_columns("  u undo  w why"));
    for (size_t i = 0; i < key_binding_count; i++)
        if (key_bindings[i].scope == scope && key_bindings[i].label &&
            !put_binding(screen, &own, &key_bindings[i]))
            break;
    pen.x = own.x + (pen_room(&own) == 0 ? 2 : 0);
    pen.x = smaller(pen.x, pen.end);
    bool room = true;
    for (size_t i = 0; i < key_binding_count; i++) {
        const Binding *binding = &key_bindings[i];
        if (is_pinned(binding))
            put_binding(screen, &pinned, binding);
        else if (room && binding->scope == SCOPE_EVERYWHERE && binding->label)
            room = put_binding(screen, &pen, binding);
    }
}

static void draw_page_keys(Pen pen, const Pager *pager, bool closes) {
    if (pager->stretch)
        pen_key(&pen, "s",
                pager->room ? phrase("stretch the horizon to %u", pager->room).text
                            : "try a longer horizon");
    if (pager_proposes(pager))
        pen_key(&pen, "a", "apply");
    if (json_object_get(pager->result, "applied"))
        pen_key(&pen, "u", "undo the repair");
    if (pager_trace(pager))
        pen_key(&pen, "b", "open in Build");
    if (pager_trace_repair(pager))
        pen_key(&pen, "!", "rule out");
    if (pager->repair)
        pen_key(&pen, "p", "propose repairs");
    if (pager->file)
        pen_key(&pen, "e", "edit");
    if (!closes)
        pen_key(&pen, "R", "reload");
    pen_key(&pen, closes ? "Esc" : "q", closes ? "close" : "quit");
    if ((int)pager->lines.count > pager->height)
        pen_key(&pen, "j k", "scroll");
    if (pager->widest > pager->width)
        pen_key(&pen, "h l", "sideways");
    if (closes && pen_room(&pen) >= text_columns(": command"))
        pen_key(&pen, ":", "command");
}

static void draw_keys(const Screen *screen, KeyScope scope, Rect row) {
    const Navigator *navigator = &screen->navigator;
    Pen pen = pen_at(rect_inset(row), 0);
    if (navigator->dialog.prose) {
        pen_key(&pen, "y", navigator->dialog.yes);
        pen_key(&pen, "n", navigator->dialog.no);
    } else if (pager_is_open(&navigator->pager)) {
        draw_page_keys(pen, &navigator->pager, navigator->failure.kind == ERROR_NONE);
    } else {
        draw_view_keys(screen, pen, scope);
    }
}

static void draw_page(Navigator *navigator, Rect area) {
    Pager *pager = &navigator->pager;
    if (pager->asking) {
        const Answer *answer = schedule_ask(navigator->schedule, URGENCY_VIEW, "%s", pager->title);
        if (!view_draw_missing(area, answer, "the answer"))
            pager_answer(pager, answer->result);
    }
    pager_draw(pager, area);
}

static void draw_view(Navigator *navigator, Tabs *tabs, int tab, Rect area) {
    ViewState *state = &tabs->states[tab];
    free(state->last_selected);
    state->last_selected = state->selected;
    state->selected = NULL;
    VIEWS[tab]->draw(navigator, state, area);
}

/* Returns whether it drew the view. */
static bool draw_body(Navigator *navigator, Tabs *tabs, Rect area) {
    if (navigator->dialog.prose) {
        prose_scroll_centred(area, navigator->dialog.prose, &navigator->dialog.top);
    } else if (pager_is_open(&navigator->pager)) {
        draw_page(navigator, area);
    } else if (!navigator->position->problem_name || schedule_is_opening(navigator->schedule)) {
        prose_draw_centred(area, FAINT "Reading the task…");
    } else {
        if (tabs->current == ROUTE_TAB)
            draw_view(navigator, tabs, tabs->behind, area);
        draw_view(navigator, tabs, tabs->current, area);
        return true;
    }
    return false;
}

void screen_draw(Screen *screen) {
    Navigator *navigator = &screen->navigator;
    Rect area = {0, 0, terminal_height(), terminal_width()};
    terminal_begin();
    schedule_seek_horizon(navigator->schedule);
    header_draw_title(navigator->position, cut_top(&area, 1));
    const Rect keys = cut_bottom(&area, 1);
    const Rect status = cut_bottom(&area, 1);
    if (navigator->failure.kind == ERROR_NONE) {
        header_draw_numbers(navigator, cut_top(&area, 1));
        header_draw_route(navigator->position, cut_top(&area, 1));
        tabs_draw(&screen->tabs, cut_top(&area, 1));
    }
    const Rect whole_body = area;
    tutor_check(&screen->tutor);
    tutor_draw(&screen->tutor, &area);
    screen->tabs.drawn = draw_body(navigator, &screen->tabs, area);
    draw_status(navigator, status);
    if (navigator->prompt.kind != PROMPT_NONE)
        prompt_draw(&navigator->prompt, keys, whole_body);
    else
        draw_keys(
            screen,
            view_keys(VIEWS[screen->tabs.current], &screen->tabs.states[screen->tabs.current]),
            keys);
}
