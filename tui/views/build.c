/* View 2: a plan, built a step at a time. */
#include "tui/views/describe.h"
#include "tui/views/view.h"

#include <string.h>

enum { PLANS_COLUMNS = 11, SHORTEST_COLUMNS = 10, MARK_COLUMNS = 2, BAR_COLUMNS = 12 };

/* In the order of the rows. */
typedef enum { STEP_LEADS_ON, STEP_UNDECIDED, STEP_DEAD_END, STEP_OUTLOOKS } StepOutlook;

static const struct {
    const char *mark, *words;
    Ink ink;
} LOOKS[STEP_OUTLOOKS] = {{"✓", "leads to a plan", INK_GOOD},
                          {"?", "not known yet", INK_NOTICE},
                          {"✗", "dead end", INK_FAINT}};

static const char *const KEYS[STEP_OUTLOOKS] = {"atoms", "undecided", "dead_ends"};

typedef struct {
    const char *name;
    StepOutlook outlook;
    const json_t *numbers; /* its row in the result; NULL without the circuit */
} StepRow;

typedef struct {
    VECTOR(StepRow) choices; /* those that pass the filter */
    int widest;              /* the columns of the longest name */
    int widest_ever;         /* over all steps, so that the layout does not jump at each */
    const json_t *next;      /* the result; NULL while it is unknown */
    size_t steps;            /* taken when the cursor was last reset */
} Build;

/* Cuts off at most that many rows, for the title and the latest steps. */
static void draw_plan(const Position *position, Rect *area, int rows) {
    const Plan *prefix = &position->prefix;
    Pen title = pen_for_row(cut_top(area, 1), 0, false);
    pen_put(&title, INK_STRONG, "Plan so far");
    if (position->horizon_known && prefix->count > position->horizon)
        pen_printf(&title, INK_FAINT, "  %zu step%s, past the horizon", prefix->count,
                   plural(prefix->count));
    else if (position->horizon_known)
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

/* The steps that are not known to be dead ends. */
static size_t open_choices(const json_t *next) {
    return length_at(next, "atoms") + length_at(next, "undecided");
}

/* Whether it is proved that the steps so far, under the route, begin no plan within the horizon. */
static bool leaves_no_plan(const json_t *next) {
    return json_is_false(json_object_get(next, "can_stop")) && !open_choices(next);
}

static void draw_no_plan(const Position *position, Rect *area) {
    char *prose = text_format(BAD "✗ No plan %s; " HEADING "w" PLAIN " says why.",
                              position->shortest.at_least == NO_ID ? "follows: the task has none"
                              : position->in_force > position->prefix.count || position->max_cost
                                  ? "follows within the bounds and the route"
                                  : "follows within the horizon");
    prose_draw(rect_inset(cut_top(area, prose_height(prose, area->width - 2))), prose, NULL);
    free(prose);
}

static void put_numbers(Pen *pen, Ink ink, const char *plans, const char *shortest) {
    pen_put_right(pen, SHORTEST_COLUMNS, ink, shortest);
    pen_put_right(pen, PLANS_COLUMNS, ink, plans);
}

static int name_columns(Rect area, bool with_columns) {
    return area.width - 3 - MARK_COLUMNS - with_columns * (1 + PLANS_COLUMNS + SHORTEST_COLUMNS);
}

/* The columns beside a step. Counts are shown even if the name must then wrap; the words that
 * explain its mark only if there is room. */
static bool has_columns(const Build *build, Rect area) {
    return array_at(build->next, "rows") || build->widest <= name_columns(area, true);
}

static void draw_choice(const Navigator *navigator, const ViewState *state, int row) {
    const Build *build = state->own;
    const StepRow *choice = &build->choices.items[row];
    const char *plans = string_at(choice->numbers, "plans"), *count = navigator->now.plans;
    Pen pen = list_pen(&state->list, row);
    Pen mark = list_first_line(&state->list, pen_take(&pen, MARK_COLUMNS));
    pen_put(&mark, LOOKS[choice->outlook].ink, LOOKS[choice->outlook].mark);
    if (choice->numbers)
        put_numbers(&pen, INK_PLAIN, figure_count(plans).text,
                    navigator->position->has_costs
                        ? string_at(choice->numbers, "cheapest")
                        : figure_size(number_at(choice->numbers, "shortest")).text);
    else if (has_columns(build, state->list.area))
        pen_put_right(&pen, PLANS_COLUMNS + SHORTEST_COLUMNS, LOOKS[choice->outlook].ink,
                      LOOKS[choice->outlook].words);
    if (pen_room(&pen) > build->widest + BAR_COLUMNS && choice->numbers && count)
        pen_bar(pen_take_right(&pen, BAR_COLUMNS), INK_ACCENT, figure_share(plans, count));
    list_put_name(&state->list, pen, choice->outlook == STEP_DEAD_END ? INK_FAINT : INK_PLAIN,
                  &navigator->position->words, choice->name);
}

static void draw_choices(Navigator *navigator, ViewState *state, Rect area) {
    const Build *build = state->own;
    const size_t open = open_choices(build->next);
    const bool can_stop = true_at(build->next, "can_stop");
    if (can_stop) {
        const char *prose = open ? GOOD "✓ This is a plan. " HEADING "W" PLAIN
                                        " writes it, or go on:"
                                 : GOOD "✓ The plan is complete. " HEADING "W" PLAIN " writes it.";
        prose_draw(rect_inset(cut_top(&area, prose_height(prose, area.width - 2))), prose, NULL);
        if (!open)
            return;
    }
    if (leaves_no_plan(build->next)) {
        draw_no_plan(navigator->position, &area);
        if (!length_at(build->next, "dead_ends"))
            return;
    }
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    if (length_at(build->next, "rows"))
        put_numbers(&title, INK_FAINT, "plans left",
                    navigator->position->has_costs ? "cheapest" : "shortest");
    pen_printf(&title, INK_STRONG, "Step %zu", build->steps + 1);
    pen_printf(&title, INK_NOTICE, "%s%s", *state->filter ? " /" : "", state->filter);
    if (open == 1 && length_at(build->next, "atoms") && !can_stop)
        pen_put(&title, INK_FAINT, "  is forced");
    if (!has_columns(build, area)) {
        Pen legend = pen_for_row(cut_top(&area, 1), 0, false);
        for (StepOutlook outlook = 0; outlook < STEP_OUTLOOKS; outlook++)
            if (length_at(build->next, KEYS[outlook]))
                pen_printf(&legend, LOOKS[outlook].ink, "%s %s  ", LOOKS[outlook].mark,
                           LOOKS[outlook].words);
    }
    list_fit_names(&state->list, area, build->widest, name_columns(area, has_columns(build, area)));
    list_place(&state->list, area, build->choices.count);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_choice(navigator, state, row);
    if (build->choices.count == 0 && *state->filter)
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
    /* Rows move as they are decided, and a cursor that the user has moved goes with its row. */
    const char *selected =
        state->last_selected && state->list.cursor ? strchr(state->last_selected, '(') : NULL;
    const bool complete = true_at(next->result, "can_stop") && !open_choices(next->result);
    build->choices.count = 0;
    build->widest = 0;
    for (StepOutlook outlook = 0; outlook < STEP_OUTLOOKS && !complete; outlook++) {
        const json_t *rows = outlook == STEP_LEADS_ON ? array_at(next->result, "rows") : NULL;
        for (size_t i = 0; i < length_at(next->result, KEYS[outlook]); i++) {
            const char *name = string_in(array_at(next->result, KEYS[outlook]), i);
            if (!filter_matches(state->filter, name))
                continue;
            if (selected && strncmp(selected, name, strlen(name)) == 0)
                state->list.cursor = (int)build->choices.count;
            build->widest = larger(build->widest, text_columns(name));
            build->widest_ever = larger(build->widest_ever, build->widest);
            VECTOR_PUSH(build->choices, (StepRow){name, outlook, json_array_get(rows, i)});
        }
    }
}

/* NULL if there is none. */
static const char *chosen_step(const ViewState *state) {
    const Build *build = state->own;
    return (size_t)state->list.cursor < build->choices.count
               ? build->choices.items[state->list.cursor].name
               : NULL;
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    const Position *position = navigator->position;
    const Answer *next =
        schedule_ask_so_far(navigator->schedule, URGENCY_INSTANT, INSTANT_TURN, "next");
    const Build *build = state->own;
    gather(position, state, next);
    if (!position->prefix.count && view_draw_no_plan(navigator, area))
        return;
    const bool wide = area.width >= WIDE_WINDOW;
    const int state_columns = area.width * (wide ? 28 : 34) / 100;
    const bool beside = build->widest_ever + MARK_COLUMNS + 3 <= area.width - state_columns;
    draw_state(position, state,
               rect_inset(beside ? cut_side_pane(&area, state_columns)
                                 : cut_lower_pane(&area, area.height / 4)));
    if (wide && position->widest_operator <= area.width / 3) {
        const Rect choices = cut_side_pane(&area, area.width * 3 / 5);
        draw_plan(position, &area, area.height);
        area = choices;
    } else {
        const int choices = (int)build->choices.count * (1 + state->list.extra_lines) + 3;
        draw_plan(position, &area, larger(area.height / 3, area.height - 1 - larger(choices, 4)));
        cut_top(&area, area.height > 6);
    }
    if (!next->result && view_draw_missing(area, next, "the next steps"))
        return;
    const int spare = area.height - (int)build->choices.count * (1 + state->list.extra_lines) - 4;
    const bool detailed = spare >= 3 && build->choices.count;
    Description detail = {position, .area = rect_inset(cut_lower_pane(
                                        &area, detailed ? smaller(spare, area.height / 2) : 0))};
    draw_choices(navigator, state, area);
    if (chosen_step(state)) {
        text_printf(&detail.prose, STRONG "%s\n", chosen_step(state));
        describe_atom(&detail, false, chosen_step(state));
        description_draw(&detail, NULL);
        if (!leaves_no_plan(build->next))
            state->selected = text_format("%s@%zu", chosen_step(state), position->prefix.count + 1);
    }
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    const Build *build = state->own;
    switch (request) {
    case REQUEST_STEP:
        /* While an order waits, the list is that of a step which is already being taken. */
        if (chosen_step(state) && !schedule_has_orders(navigator->schedule)) {
            navigator_order(
                navigator,
                text_format("step %s%s",
                            build->steps && leaves_no_plan(build->next) ? "--anyway " : "",
                            chosen_step(state)),
                "Took step %zu.", build->steps + 1);
            state->filter[0] = '\0';
        }
        return true;
    case REQUEST_BACK:
        navigator_order(navigator, mem_strdup("back"), "Took the last step back.");
        return true;
    case REQUEST_FORCED:
        if (open_choices(build->next) > 1)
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
        else if (request == REQUEST_REJECT && build->steps && navigator->position->task)
            pager_ask(&navigator->pager,
                      command_on_steps("repair --disallow", navigator->position->task,
                                       &navigator->position->prefix, ""));
        else
            navigator_say(navigator, INK_NOTICE, "The plan is not finished; e finishes it.");
        return true;
    default:
        return false;
    }
}

static void release(void *own) {
    VECTOR_FREE(((Build *)own)->choices);
}

const ScreenView BUILD_VIEW = {SCOPE_BUILD, sizeof(Build), draw, handle, .release = release};
