/* View 2: a plan, built a step at a time. */
#include "tui/views/describe.h"
#include "tui/views/view.h"

#include <string.h>

enum { PLANS_COLUMNS = 11, SHORTEST_COLUMNS = 10 };

typedef struct {
    IdVector shown;     /* positions among the next steps that pass the filter */
    const json_t *next; /* the result; NULL while it is unknown */
    size_t steps;       /* taken when the cursor was last reset */
} Build;

/* Cuts off at most that many rows, for the title and the latest steps. */
static void draw_plan(const Position *position, Rect *area, int rows) {
    const Plan *prefix = &position->prefix;
    Pen title = pen_for_row(cut_top(area, 1), 0, false);
    pen_put(&title, INK_STRONG, "Plan so far");
    if (position->horizon_known)
        pen_printf(&title, INK_FAINT, "  %zu of at most %u steps", prefix->count,
                   position->horizon);
    Text steps = {0};
    for (size_t step = (size_t)larger(0, (int)prefix->count - rows);
         position->task && step < prefix->count; step++)
        text_printf(&steps, FAINT "%3zu " HANG "%s%s\n", step + 1,
                    step + 1 == prefix->count ? ACCENT : PLAIN,
                    position->task->operators[prefix->items[step]].name.text);
    int top = prose_height(text_string(&steps), area->width - 2);
    prose_draw(rect_inset(cut_top(area, smaller(top, rows - 1))), text_string(&steps), &top);
    text_free(&steps);
}

static void draw_state(const Position *position, ViewState *state, Rect area) {
    Description description = {position, .area = area};
    describe_state(&description, &position->prefix, position->prefix.count, "");
    description_draw(&description, &state->pane_top);
}

static void put_numbers(Pen *pen, Ink ink, const char *plans, const char *shortest) {
    if (pen_room(pen) < 2 * (PLANS_COLUMNS + SHORTEST_COLUMNS) - 6)
        return;
    pen_put_right(pen, SHORTEST_COLUMNS, ink, shortest);
    pen_put_right(pen, PLANS_COLUMNS, ink, plans);
}

static void draw_choice(Navigator *navigator, const List *list, const json_t *next, size_t index,
                        Pen pen) {
    const json_t *row = json_array_get(array_at(next, "rows"), index);
    if (row)
        put_numbers(&pen, INK_PLAIN, figure_count(string_at(row, "plans")).text,
                    figure_size(number_at(row, "shortest")).text);
    else
        put_numbers(&pen, INK_FAINT, "?", "?");
    const char *count = navigator->now.plans;
    if (pen_room(&pen) >= navigator->position->widest_operator + 13) {
        const Pen bar = pen_take_right(&pen, 12);
        if (row && count)
            pen_bar(bar, INK_ACCENT, figure_share(string_at(row, "plans"), count));
    }
    list_put_name(list, pen, INK_PLAIN, &navigator->position->words,
                  string_in(array_at(next, "atoms"), index));
}

static void draw_choices(Navigator *navigator, ViewState *state, Rect area) {
    const Build *build = state->own;
    const json_t *atoms = array_at(build->next, "atoms");
    if (true_at(build->next, "can_stop")) {
        const char *prose = json_array_size(atoms) ? GOOD "✓ This is a plan. " HEADING "W" PLAIN
                                                          " writes it, or go on:"
                                                   : GOOD "✓ The plan is complete. " HEADING
                                                          "W" PLAIN " writes it.";
        prose_draw(rect_inset(cut_top(&area, prose_height(prose, area.width - 2))), prose, NULL);
    }
    if (json_array_size(atoms) == 0)
        return;
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    put_numbers(&title, INK_FAINT, "plans left", "shortest");
    pen_printf(&title, INK_STRONG, "Step %zu", build->steps + 1);
    pen_printf(&title, INK_NOTICE, "%s%s", *state->filter ? " /" : "", state->filter);
    pen_put(&title, INK_FAINT, json_array_size(atoms) == 1 ? "  is forced" : "");
    list_fit_names(&state->list, area, navigator->position->widest_operator,
                   area.width - 4 - PLANS_COLUMNS - SHORTEST_COLUMNS);
    list_place(&state->list, area, build->shown.count);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_choice(navigator, &state->list, build->next, build->shown.items[row],
                    list_pen(&state->list, row));
    if (build->shown.count == 0)
        view_draw_no_match(state, area);
}

static void gather(const Position *position, ViewState *state, const Answer *next) {
    Build *build = state->own;
    build->next = next->result;
    if (build->steps != position->prefix.count)
        state->list.cursor = 0;
    build->steps = position->prefix.count;
    if (!row_source_update(state, (RowSource){.versions = {next->version}}))
        return;
    const json_t *atoms = array_at(next->result, "atoms");
    build->shown.count = 0;
    for (size_t i = 0; i < json_array_size(atoms); i++)
        if (filter_matches(state->filter, string_in(atoms, i)))
            VECTOR_PUSH(build->shown, (uint32_t)i);
}

/* NULL if there is none. */
static const char *chosen_step(const ViewState *state) {
    const Build *build = state->own;
    return build->shown.count
               ? string_in(array_at(build->next, "atoms"), build->shown.items[state->list.cursor])
               : NULL;
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    const Position *position = navigator->position;
    const Answer *next = schedule_ask(navigator->schedule, URGENCY_VIEW, "next");
    gather(position, state, next);
    view_select(state, NULL);
    if (view_draw_no_plan(navigator, area))
        return;
    const bool wide = area.width >= WIDE_WINDOW;
    const int state_columns = area.width * (wide ? 28 : 34) / 100;
    const bool beside = position->widest_operator + 4 <= area.width - state_columns;
    draw_state(position, state,
               rect_inset(beside ? cut_side_pane(&area, state_columns)
                                 : cut_lower_pane(&area, area.height / 4)));
    if (wide && position->widest_operator <= area.width / 3) {
        const Rect choices = cut_side_pane(&area, area.width * 3 / 5);
        draw_plan(position, &area, area.height);
        area = choices;
    } else {
        const int choices =
            (int)length_at(next->result, "atoms") * (1 + state->list.extra_lines) + 2;
        draw_plan(position, &area, larger(area.height / 3, area.height - 1 - larger(choices, 4)));
        cut_top(&area, area.height > 6);
    }
    if (view_draw_missing(area, next, "the next steps"))
        return;
    const int spare =
        area.height -
        (int)((const Build *)state->own)->shown.count * (1 + state->list.extra_lines) - 3;
    const bool detailed = spare >= 3 && length_at(next->result, "atoms");
    Description detail = {position, .area = rect_inset(cut_lower_pane(
                                        &area, detailed ? smaller(spare, area.height / 2) : 0))};
    draw_choices(navigator, state, area);
    if (chosen_step(state)) {
        text_printf(&detail.prose, STRONG "%s\n", chosen_step(state));
        describe_atom(&detail, false, chosen_step(state));
        description_draw(&detail, NULL);
        char *atom = text_format("%s@%zu", chosen_step(state), position->prefix.count + 1);
        view_select_atom(navigator, state, false, atom);
        free(atom);
    }
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    const Build *build = state->own;
    switch (request) {
    case REQUEST_STEP:
        /* While an order waits, the list is that of a step which is already being taken. */
        if (chosen_step(state) && !schedule_has_orders(navigator->schedule)) {
            navigator_order(navigator, text_format("step %s", chosen_step(state)), "Took step %zu.",
                            build->steps + 1);
            state->filter[0] = '\0';
        }
        return true;
    case REQUEST_BACK:
        navigator_order(navigator, mem_strdup("back"), "Took the last step back.");
        return true;
    case REQUEST_FORCED:
        if (length_at(build->next, "atoms") > 1)
            navigator_say(navigator, INK_NOTICE, "The next step is not forced.");
        else
            navigator_order(navigator, mem_strdup("step --forced"),
                            "Took every step that was forced.");
        return true;
    case REQUEST_COMPLETE:
        navigator_order(navigator, mem_strdup("finish"), "Finished in the shortest way.");
        return true;
    case REQUEST_RANDOM:
        navigator_order(navigator, mem_strdup("finish --random"), "Finished at random.");
        return true;
    case REQUEST_TYPE_STEP:
        prompt_open(&navigator->prompt, PROMPT_COMMAND, "step ");
        return true;
    case REQUEST_REJECT:
    case REQUEST_WRITE:
        if (true_at(build->next, "can_stop") && navigator->position->task)
            (request == REQUEST_WRITE ? navigator_ask_write
                                      : navigator_reject)(navigator, &navigator->position->prefix);
        else
            navigator_say(navigator, INK_NOTICE, "The plan is not finished; e finishes it.");
        return true;
    default:
        return false;
    }
}

static void release(void *own) {
    VECTOR_FREE(((Build *)own)->shown);
}

const ScreenView BUILD_VIEW = {SCOPE_BUILD, sizeof(Build), draw, handle, .release = release};
