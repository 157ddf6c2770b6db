#include "tui/views/build/build_choices.h"

#include "command/call.h"
#include "command/inspect.h"
#include "task/state.h"
#include "task/time/event.h"
#include "tui/views/price_tag.h"

enum { MARGINS = 3, TAG_COLUMNS = 9, COST_TAG_COLUMNS = 11 };
enum { TOTAL_COLUMNS = 10, PLANS_COLUMNS = 12, BAR_COLUMNS = 12, BAR_GAP = 2 };
enum { ALL_FIGURES = TOTAL_COLUMNS + PLANS_COLUMNS + BAR_COLUMNS + BAR_GAP, TITLE_COLUMNS = 24 };

static const json_t *row_at(const StepChoices *choices, size_t position) {
    return json_array_get(array_at(choices->result, "rows"), position);
}

static bool is_priced(const StepChoices *choices) {
    return true_at(choices->result, "all");
}

void choices_clear(StepChoices *choices) {
    json_decref(choices->result);
    VECTOR_FREE(choices->order);
    VECTOR_FREE(choices->shown);
    free(choices->marked);
    *choices = (StepChoices){0};
}

json_t *alternatives_after(const Position *position, size_t steps) {
    const Task *task = position->task;
    Plan taken = {position->prefix.items, steps, steps};
    Word *states = plan_replay_applicable(task, &taken);
    json_t *rows = json_array();
    for (OperatorId id = 0; taken.count == steps && id < task->operator_count; id++)
        if (id != position->prefix.items[steps] &&
            condition_holds(task, &task->operators[id].precondition,
                            states + steps * state_words(task)))
            json_array_append_new(rows, json_pack("{so}", "atom", json_name(task, false, id)));
    free(states);
    return json_pack("{so}", "rows", rows);
}

/* ---- The order ---- */

static double rank_at(const StepChoices *choices, uint32_t position) {
    return price_rank(row_at(choices, position), choices->by_cost);
}

static int compare_ranks(const void *left, const void *right, void *ranks) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const double first = ((const double *)ranks)[a], second = ((const double *)ranks)[b];
    return first != second ? (first > second) - (first < second) : (a > b) - (a < b);
}

/* With `follow`, the cursor stays on its step if that is still shown. */
static void filter_rows(StepChoices *choices, ViewState *state, bool follow) {
    const uint32_t selected = follow && choices_selected(choices, state)
                                  ? choices->shown.items[state->list.cursor]
                                  : NO_ID;
    choices->shown.count = 0;
    choices->widest = state->list.cursor = 0;
    VECTOR_EACH (position, choices->order) {
        const char *name = string_at(row_at(choices, *position), "atom");
        if (!filter_matches(state->filter, name))
            continue;
        if (*position == selected)
            state->list.cursor = (int)choices->shown.count;
        choices->widest = larger(choices->widest, text_columns(name));
        VECTOR_PUSH(choices->shown, *position);
    }
}

void choices_sort(StepChoices *choices, ViewState *state) {
    const size_t count = length_at(choices->result, "rows");
    double *ranks = NEW_ARRAY(double, count);
    choices->order.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(choices->order, i);
        ranks[i] = rank_at(choices, i);
    }
    sort_with(choices->order.items, count, sizeof(uint32_t), compare_ranks, ranks);
    free(ranks);
    filter_rows(choices, state, false);
}

void choices_update(StepChoices *choices, ViewState *state, json_t *result, bool by_cost) {
    const bool is_filtered_anew = row_source_update(state, (RowSource){0});
    choices->is_current = result != NULL;
    choices->by_cost = by_cost;
    if (result && result != choices->result) {
        json_decref(choices->result);
        choices->result = json_incref(result);
    }
    if (choices->order.count != length_at(choices->result, "rows"))
        choices_sort(choices, state);
    else if (is_filtered_anew)
        filter_rows(choices, state, true);
}

const json_t *choices_selected(const StepChoices *choices, const ViewState *state) {
    return (size_t)state->list.cursor < choices->shown.count
               ? row_at(choices, choices->shown.items[state->list.cursor])
               : NULL;
}

const char *choices_rival(const StepChoices *choices, const ViewState *state) {
    const json_t *selected = choices_selected(choices, state), *best = NULL;
    if (choices->marked && strcmp(choices->marked, string_at(selected, "atom")) != 0)
        return choices->marked;
    VECTOR_EACH (position, choices->order)
        if (row_at(choices, *position) != selected &&
            (!best || rank_at(choices, *position) < price_rank(best, choices->by_cost)))
            best = row_at(choices, *position);
    return best ? string_at(best, "atom") : NULL;
}

/* ---- Drawing ---- */

static int tag_columns(const StepChoices *choices) {
    return !is_priced(choices) ? 0 : choices->by_cost ? COST_TAG_COLUMNS : TAG_COLUMNS;
}

int choices_columns(const StepChoices *choices, int widest_name) {
    return MARGINS + widest_name + (choices->by_cost ? COST_TAG_COLUMNS : TAG_COLUMNS);
}

/* Which figures the names leave room for. */
typedef struct {
    int tag;
    bool total, plans, bar;
} ChoiceColumns;

static ChoiceColumns fit_columns(const StepChoices *choices, const List *list) {
    ChoiceColumns columns = {.tag = tag_columns(choices)};
    if (!is_priced(choices) || !choices->is_current || !list->count)
        return columns;
    for (int row = list->top; row < list_end(list); row++) {
        const PriceTag tag = price_tag(row_at(choices, choices->shown.items[row]), choices->result,
                                       choices->by_cost);
        columns.tag = larger(columns.tag, text_columns(tag.extra.text) + 1);
    }
    const int spare = list->area.width - MARGINS - columns.tag - choices->widest;
    columns.total = spare >= TOTAL_COLUMNS && !is_dead_end(choices->result);
    columns.plans = columns.total && spare >= TOTAL_COLUMNS + PLANS_COLUMNS &&
                    json_object_get(row_at(choices, 0), "plans");
    columns.bar = columns.plans && spare >= ALL_FIGURES;
    return columns;
}

static void put_price(const Navigator *navigator, const StepChoices *choices, const json_t *row,
                      ChoiceColumns columns, Pen *pen) {
    const PriceTag tag =
        price_tag(choices->is_current ? row : NULL, choices->result, choices->by_cost);
    Pen cell = pen_take(pen, columns.tag);
    pen_put(&cell, tag.ink, tag.extra.text);
    const char *plans = string_at(row, "plans"), *count = navigator->now.plans;
    const bool has_plans = *plans && strcmp(plans, "0") != 0;
    if (columns.plans)
        pen_put_right(pen, PLANS_COLUMNS, INK_PLAIN, has_plans ? figure_count(plans).text : "");
    if (columns.total)
        pen_put_right(pen, TOTAL_COLUMNS, INK_PLAIN, tag.total.text);
    if (columns.bar && has_plans && count)
        pen_bar(pen_take_right(pen, BAR_COLUMNS), INK_ACCENT, figure_share(plans, count));
}

static void put_lacks(const json_t *row, Pen pen) {
    for (size_t i = 0; i < length_at(row, "missing"); i++) {
        const json_t *item = json_array_get(array_at(row, "missing"), i);
        pen_put(&pen, INK_FAINT, i ? " " : " lacks ");
        pen_put(&pen, true_at(item, "static") ? INK_BAD : INK_NOTICE, string_at(item, "condition"));
    }
}

/* The name of a timed event says only when it is. */
static void put_timed_changes(const Task *task, const char *name, Pen pen) {
    const OperatorId id = task ? task_find_operator(task, name) : NO_ID;
    if (id == NO_ID || operator_event(&task->operators[id]) != EVENT_TIMED)
        return;
    json_t *shown = inspect_operator(task, id);
    for (size_t i = 0; i < length_at(shown, "adds"); i++)
        pen_printf(&pen, INK_FAINT, " +%s", string_in(array_at(shown, "adds"), i));
    for (size_t i = 0; i < length_at(shown, "deletes"); i++)
        pen_printf(&pen, INK_FAINT, " −%s", string_in(array_at(shown, "deletes"), i));
    json_decref(shown);
}

static void draw_row(const Navigator *navigator, const StepChoices *choices, const List *list,
                     int index, ChoiceColumns columns) {
    const json_t *row = row_at(choices, choices->shown.items[index]);
    const char *name = string_at(row, "atom");
    Pen pen = list_pen(list, index);
    if (columns.tag)
        put_price(navigator, choices, row, columns, &pen);
    if (choices->marked && strcmp(choices->marked, name) == 0)
        pen_put(&pen, INK_NOTICE, "◆");
    if (array_at(row, "missing")) {
        const int room = pen_room(&pen);
        put_lacks(row, pen_take_right(&pen, room - smaller(choices->widest + 1, room * 3 / 5)));
    }
    pen_name(&pen, choices->is_current && is_dead_end(row) ? INK_FAINT : INK_PLAIN,
             &navigator->position->words, name);
    put_timed_changes(navigator->position->task, name, pen);
}

static bool looks_sorted(const StepChoices *choices, const List *list) {
    for (int row = list->top + 1; row < smaller(list_end(list) + 1, list->count); row++)
        if (rank_at(choices, choices->shown.items[row]) <
            rank_at(choices, choices->shown.items[row - 1]))
            return false;
    return true;
}

void choices_draw(const Navigator *navigator, const StepChoices *choices, ViewState *state,
                  const char *title, Rect area) {
    List *list = &state->list;
    /* In a wide window the figures stay near the names. */
    if (is_priced(choices))
        area.width =
            smaller(area.width,
                    choices_columns(choices, larger(choices->widest, TITLE_COLUMNS)) + ALL_FIGURES);
    Pen pen = pen_for_row(cut_top(&area, 1), 0, false);
    list_place(list, area, choices->shown.count);
    const ChoiceColumns columns = fit_columns(choices, list);
    if (columns.plans)
        pen_put_right(&pen, PLANS_COLUMNS, INK_FAINT, "plans left");
    if (columns.total)
        pen_put_right(&pen, TOTAL_COLUMNS, INK_FAINT, choices->by_cost ? "cheapest" : "shortest");
    pen_put(&pen, INK_STRONG, title);
    pen_printf(&pen, INK_NOTICE, "%s%s", *state->filter ? " /" : "", state->filter);
    pen_put(&pen, INK_FAINT, looks_sorted(choices, list) ? "" : "  s sorts");
    for (int row = list->top; row < list_end(list); row++)
        draw_row(navigator, choices, list, row, columns);
    if (choices->shown.count == 0 && *state->filter)
        view_draw_no_match(state, area);
}
