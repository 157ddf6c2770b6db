#include "tui/views/uses.h"

#include "command/commands.h"
#include "command/line.h"
#include "task/vocabulary.h"

#include <string.h>

enum { USES_COLUMNS = 6, PLANS_COLUMNS = 13, SHARE_COLUMNS = 7, NOTE_ROWS = 2 };
/* Rows above the fewest known, while there are no counts. */
enum { UNCOUNTED_ROWS = 5 };

/* The rows are consecutive numbers. They start one below the fewest, which a longer horizon may
 * allow. */
typedef struct {
    char *pattern;
    size_t first;
    bool has_rows;
} UsesHistogram;

static void open_for(Tabs *tabs, const char *pattern) {
    UsesHistogram *histogram = tabs->states[USES_TAB].own;
    free(histogram->pattern);
    *histogram = (UsesHistogram){.pattern = mem_strdup(pattern)};
    tabs_show(tabs, USES_TAB);
}

bool uses_open_line(Tabs *tabs, const char *line) {
    line = skip_blanks(line);
    const char *pattern = skip_blanks(line + line_name_length(line));
    const bool opens = command_of_line(line) == &USES_COMMAND && *pattern && !strstr(line, " --") &&
                       !strchr(line, ';');
    if (opens)
        open_for(tabs, pattern);
    return opens;
}

/* All operators of the selection's action; NULL unless it is an operator or a pattern of them. */
static Query *action_of(const Task *task, const char *selected) {
    Query *atom = NULL, *action = NULL;
    Error ignored = {0};
    if (task && selected && query_parse_atom(task, selected, &atom, &ignored) &&
        !atom->atoms.facts && atom->atoms.symbol != NO_ID) {
        uint32_t *wildcards = ids_new_unset(atom->atoms.arguments.count);
        action = query_pattern(task, false, atom->atoms.symbol, wildcards);
        free(wildcards);
    }
    error_clear(&ignored);
    query_free(atom);
    return action;
}

static char *bound_at_cursor(const ViewState *state, const char *relation) {
    const UsesHistogram *histogram = state->own;
    return text_format("uses %s %s %zu", histogram->pattern, relation,
                       histogram->first + (size_t)state->list.cursor);
}

static void require_bound(Navigator *navigator, Tabs *tabs, const char *relation) {
    const ViewState *state = &tabs->states[USES_TAB];
    if (!state->selected)
        return;
    char *bound = bound_at_cursor(state, relation);
    navigator_order(navigator, text_format("require %s", bound), "Required %s", bound);
    free(bound);
    tabs->current = tabs->behind;
}

bool uses_carry_out(Navigator *navigator, Tabs *tabs, KeyRequest request) {
    if (request == REQUEST_USES) {
        Query *action = action_of(navigator->position->task, tabs->states[tabs->current].selected);
        if (action)
            open_for(tabs, action->text);
        else
            prompt_open(&navigator->prompt, PROMPT_COMMAND, "uses ");
        query_free(action);
        return true;
    }
    if (tabs->current != USES_TAB)
        return false;
    switch (request) {
    case REQUEST_REQUIRE:
    case REQUEST_EXACTLY:
    case REQUEST_AT_LEAST:
        require_bound(navigator, tabs,
                      request == REQUEST_REQUIRE   ? "<="
                      : request == REQUEST_EXACTLY ? "="
                                                   : ">=");
        return true;
    default:
        return request == REQUEST_FILTER;
    }
}

/* The fewest and the most uses to show. False while no plan is known. */
static bool find_span(const Answer *answer, size_t *fewest, size_t *most) {
    *fewest = number_at(answer->result, "fewest_at_most");
    *most = *fewest + UNCOUNTED_ROWS;
    if (!answer->finished)
        return json_object_get(answer->result, "fewest_at_most");
    json_t *bars = json_object_get(answer->result, "uses"), *plans;
    const char *label;
    *fewest = SIZE_MAX;
    json_object_foreach (bars, label, plans) {
        *most = strtoul(label, NULL, 10);
        *fewest = *most < *fewest ? *most : *fewest;
    }
    return json_object_size(bars);
}

static void draw_row(const Answer *answer, size_t uses, Pen pen) {
    const json_t *result = answer->result;
    Pen number = pen_take(&pen, USES_COLUMNS);
    pen_printf(&number, INK_STRONG, "%*zu", (int)strlen("uses"), uses);
    const char *plans = string_at(json_object_get(result, "uses"), phrase("%zu", uses).text);
    if (!*plans) {
        const bool is_ruled_out = answer->finished || uses < number_at(result, "fewest_at_least");
        const bool is_found = !is_ruled_out && uses == number_at(result, "fewest_at_most");
        pen_put(&pen, is_found ? INK_GOOD : INK_FAINT,
                is_ruled_out ? "in no current plan"
                : is_found   ? "in some plans"
                             : "?");
        return;
    }
    const double share = figure_share(plans, string_at(result, "count"));
    Pen figures = pen_take(&pen, PLANS_COLUMNS + SHARE_COLUMNS);
    pen_put_right(&figures, SHARE_COLUMNS, INK_PLAIN, figure_percent(share).text);
    pen_put_right(&figures, PLANS_COLUMNS, INK_PLAIN, figure_count(plans).text);
    pen_take(&pen, 2);
    pen_bar(pen, INK_ACCENT, share);
}

static void draw_headings(const Position *position, const Answer *answer, Rect *area) {
    Pen title = pen_for_row(cut_top(area, 1), 0, false);
    pen_put(&title, INK_STRONG, "The plans by their uses of ");
    pen_name(&title, INK_STRONG, &position->words, string_at(answer->result, "pattern"));
    view_put_so_far(&title, answer->finished, 0);
    Pen columns = pen_for_row(cut_top(area, 1), 0, false);
    pen_printf(&columns, INK_FAINT, "%-*s", USES_COLUMNS, "uses");
    if (answer->finished)
        pen_printf(&columns, INK_FAINT, "%*s%*s", PLANS_COLUMNS, "plans", SHARE_COLUMNS, "share");
}

static void draw_note(const Answer *answer, size_t fewest, Rect area) {
    const size_t at_least =
        answer->finished ? fewest : number_at(answer->result, "fewest_at_least");
    const char *counts = answer->finished     ? ""
                         : answer->error.kind ? " Stopped; " HEADING "c" PLAIN " goes on."
                                              : " Not counted yet.";
    const Phrase span =
        at_least < fewest ? phrase("between %zu and %zu", at_least, fewest) : phrase("%zu", fewest);
    prose_printf(area,
                 "The fewest within this horizon: " STRONG "%s" PLAIN ".%s\n" HEADING "#" FAINT
                 " asks about another pattern, or an object.",
                 span.text, counts);
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    UsesHistogram *histogram = state->own;
    const Answer *answer = navigator->position->horizon_known
                               ? schedule_ask_so_far(navigator->schedule, URGENCY_VIEW, FIRST_TURN,
                                                     "uses %s", histogram->pattern)
                               : &UNANSWERED;
    size_t fewest, most;
    if (!find_span(answer, &fewest, &most)) {
        if (!view_draw_missing(area, answer, "the uses"))
            view_draw_no_plan(navigator, area);
        return;
    }
    const size_t first = fewest - (fewest > 0);
    if (!histogram->has_rows || first != histogram->first)
        state->list.cursor = fewest > 0;
    histogram->has_rows = true;
    histogram->first = first;
    draw_note(answer, fewest, rect_inset(cut_lower_pane(&area, NOTE_ROWS)));
    draw_headings(navigator->position, answer, &area);
    list_place(&state->list, area, most + 1 - first);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_row(answer, first + (size_t)row, list_pen(&state->list, row));
    state->selected = bound_at_cursor(state, "<=");
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    (void)navigator;
    (void)state;
    (void)request;
    return false;
}

static void release(void *own) {
    free(((UsesHistogram *)own)->pattern);
}

const ScreenView USES_VIEW = {SCOPE_USES, sizeof(UsesHistogram), draw, handle, .release = release};
