#include "tui/views/plans/plan_list.h"

#include <string.h>

enum { BATCH = 32, SAMPLED = 20, MOST_LISTED = 100000 };
enum { ROOMY_COLUMNS = 31, ORDERINGS_COLUMNS = 12, ROOMY_ROWS = 24 };

static const struct {
    const char *flags, *title, *meaning;
} KINDS[] = {
    [LIST_MINIMAL] = {" --minimal", "Minimal", "no needless steps"},
    [LIST_UNORDERED] = {" --unordered", "Unordered", "one order of each"},
    [LIST_LOOPLESS] = {" --loopless", "Loopless", "no state twice"},
    [LIST_SHORTEST] = {"", "All", "shortest first"},
    [LIST_CHEAPEST] = {" --by-cost", "All", "cheapest first"},
    [LIST_FASTEST] = {" --by-makespan", "All", "fastest first"},
    [LIST_RANDOM] = {"", "Drawn at random", "x draws again"},
};

static const Answer *ask_batch(Navigator *navigator, const PlanList *plans, int number) {
    if (navigator->position->circuit != CIRCUIT_READY)
        return &UNANSWERED;
    if (plans->kind == LIST_RANDOM)
        return schedule_ask(navigator->schedule, URGENCY_DETAIL, "sample %d", SAMPLED);
    return schedule_ask(navigator->schedule, URGENCY_DETAIL, "plans %d --skip %d%s%s", BATCH,
                        number - number % BATCH, KINDS[plans->kind].flags,
                        plans->kind <= LIST_UNORDERED ? " --orderings" : "");
}

static ListedPlan fetch(Navigator *navigator, const PlanList *plans, int number) {
    const Answer *answer = ask_batch(navigator, plans, number);
    const size_t index = (size_t)(number % BATCH);
    return (ListedPlan){answer, json_array_get(array_at(answer->result, "plans"), index),
                        string_in(array_at(answer->result, "costs"), index),
                        string_in(array_at(answer->result, "orderings"), index),
                        string_in(array_at(answer->result, "makespans"), index)};
}

/* Until the plans of this kind are counted, the list grows as batches say that there are more.
 * Returns the exact count, or NULL. */
static const char *update_count(Navigator *navigator, PlanList *plans, const List *list) {
    if (plans->revision != navigator->position->revision)
        *plans =
            (PlanList){plans->kind, plans->is_chosen, .revision = navigator->position->revision};
    const int last = larger(list->cursor, list_end(list) - 1);
    const json_t *batch = ask_batch(navigator, plans, last)->result;
    const char *exact =
        plans->kind != LIST_RANDOM && *string_at(batch, "count") ? string_at(batch, "count") : NULL;
    /* Counting may take long, so it waits until the user has gone to the end of the list. */
    plans->wants_count |= !exact && plans->kind < LIST_SHORTEST && list->cursor > 0 &&
                          list->cursor == list->count - 1;
    if (!exact && plans->wants_count && navigator->position->circuit == CIRCUIT_READY)
        exact = json_string_value(json_object_get(
            schedule_ask(navigator->schedule, URGENCY_EXTRA, "count%s", KINDS[plans->kind].flags)
                ->result,
            "count"));
    size_t count =
        (size_t)(last - last % BATCH) + length_at(batch, "plans") + true_at(batch, "more");
    if (exact)
        count = strlen(exact) > 9 ? MOST_LISTED : strtoul(exact, NULL, 10);
    if (batch && (exact || count > plans->count))
        plans->count = count < MOST_LISTED ? count : MOST_LISTED;
    return exact;
}

/* ---- The histogram ---- */

typedef struct {
    Phrase label;
    char *plans;
} Bar;

/* Jansson keeps the keys in the order in which they were set, which is that of the lengths. */
static Bar sum_lengths(json_t *lengths, void **iterator, int count) {
    const char *first = json_object_iter_key(*iterator), *last = first;
    mpz_t sum, part;
    mpz_inits(sum, part, NULL);
    for (; *iterator && count > 0; count--, *iterator = json_object_iter_next(lengths, *iterator)) {
        last = json_object_iter_key(*iterator);
        mpz_set_str(part, json_string_value(json_object_iter_value(*iterator)), 10);
        mpz_add(sum, sum, part);
    }
    Bar bar = {.plans = mpz_get_str(NULL, 10, sum)};
    bar.label = phrase(first == last ? "%s" : "%s-%s", first, last);
    mpz_clears(sum, part, NULL);
    return bar;
}

/* Draws the `lengths` or `costs` object of a result, and returns the rows that it took. Where there
 * are more lengths than rows, neighbours share a bar. */
static int histogram_draw(Rect area, const json_t *lengths) {
    const int count = (int)json_object_size(lengths);
    if (count == 0 || area.height <= 0)
        return 0;
    VECTOR(Bar) bars = {0};
    for (void *iterator = json_object_iter((json_t *)lengths); iterator;) {
        const Bar bar = sum_lengths((json_t *)lengths, &iterator, (count - 1) / area.height + 1);
        VECTOR_PUSH(bars, bar);
    }
    const char *most = "0";
    int label_columns = 0;
    int number_columns = 0;
    VECTOR_EACH (bar, bars) {
        most = figure_compare(bar->plans, most) > 0 ? bar->plans : most;
        label_columns = larger(label_columns, text_columns(bar->label.text));
        number_columns = larger(number_columns, text_columns(figure_count(bar->plans).text));
    }
    VECTOR_EACH (bar, bars) {
        Pen pen = pen_for_row(area, (int)(bar - bars.items), false);
        pen_printf(&pen, INK_PLAIN, "%*s ", label_columns, bar->label.text);
        pen_put_right(&pen, number_columns + 1, INK_FAINT, figure_count(bar->plans).text);
        pen_bar(pen, INK_ACCENT, figure_share(bar->plans, most));
    }
    VECTOR_EACH (bar, bars)
        free(bar->plans);
    free(bars.items);
    return (int)bars.count;
}

static void draw_histogram(Navigator *navigator, bool by_cost, int rows, Rect *area) {
    const char *command = by_cost ? "costs" : "lengths";
    const json_t *bars =
        navigator->position->circuit == CIRCUIT_READY
            ? schedule_ask(navigator->schedule, URGENCY_VIEW, "%s", command)->result
            : NULL;
    if (json_object_size(json_object_get(bars, command)) < 2)
        return;
    Pen title = pen_for_row(cut_top(area, 1), 0, false);
    pen_put(&title, INK_STRONG, by_cost ? "Plans by cost" : "Plans by length");
    Rect room = *area;
    room.height = rows;
    cut_top(area, histogram_draw(room, json_object_get(bars, command)));
    cut_top(area, area->height > 5);
}

/* ---- The list ---- */

static void draw_row(Pen pen, int number, const ListedPlan *plan, const json_t *marked) {
    const size_t length = json_array_size(plan->steps);
    pen_printf(&pen, INK_PLAIN, "#%d", number + 1);
    pen_put(&pen, INK_NOTICE, plan->steps && json_equal(plan->steps, marked) ? "◆" : "");
    if (!plan->steps) {
        pen_printf_right(&pen, INK_FAINT, "?");
        return;
    }
    const bool roomy = pen_room(&pen) >= ROOMY_COLUMNS;
    const bool several = *plan->orderings && strcmp(plan->orderings, "1") != 0;
    Pen orderings = roomy && *plan->orderings ? pen_take_right(&pen, ORDERINGS_COLUMNS) : pen;
    if (several && (roomy || !*plan->cost))
        pen_printf_right(roomy ? &orderings : &pen, INK_ACCENT, " ×%s",
                         figure_count(plan->orderings).text);
    if (*plan->cost)
        pen_printf_right(&pen, INK_FAINT, roomy ? "  cost %-4s" : " cost %s", plan->cost);
    if (*plan->makespan)
        pen_printf_right(&pen, INK_FAINT, "takes %s", plan->makespan);
    else if (pen_room(&pen) > text_columns(figure_size(length).text) + text_columns(" steps"))
        pen_printf_right(&pen, INK_FAINT, "%zu step%s", length, plural(length));
}

/* What there is to show until the plans can be listed. */
static ListedPlan draw_one_plan(Navigator *navigator, const PlanList *plans, const Answer *batch,
                                Rect area) {
    const Answer *answer = navigator_plan(navigator, URGENCY_VIEW);
    const json_t *steps = array_at(answer->result, "plan");
    if (navigator->position->circuit != CIRCUIT_READY)
        prose_printf(rect_inset(area), STRONG "One plan so far\n" FAINT
                                              "The others are listed once they are counted.");
    else
        prose_printf(rect_inset(area),
                     STRONG "%s\n" FAINT "%s\n" HEADING "o" FAINT " goes to another kind.",
                     KINDS[plans->kind].title,
                     batch->error.message ? batch->error.message : "Finding them…");
    return (ListedPlan){answer, json_is_array(steps) ? steps : NULL,
                        navigator->position->has_costs ? string_at(answer->result, "cost") : "", "",
                        ""};
}

ListedPlan plan_list_draw(Navigator *navigator, PlanList *plans, List *list, const json_t *marked,
                          Rect area) {
    if (!plans->is_chosen)
        plans->kind = navigator->position->has_time && !navigator->position->sequential
                          ? LIST_FASTEST
                          : LIST_MINIMAL;
    const bool both = navigator->position->has_costs && area.height >= ROOMY_ROWS;
    const int rows = (area.height - 3) / (both ? 4 : 2);
    if (both)
        draw_histogram(navigator, false, rows, &area);
    draw_histogram(navigator, both || plans->kind == LIST_CHEAPEST, rows, &area);
    const char *exact = update_count(navigator, plans, list);
    if (plans->count == 0)
        return draw_one_plan(navigator, plans,
                             ask_batch(navigator, plans, larger(list->cursor, list_end(list) - 1)),
                             area);
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    pen_put(&title, INK_STRONG,
            plans->count == MOST_LISTED ? "The first 100,000" : KINDS[plans->kind].title);
    if (plans->kind != LIST_RANDOM && plans->count < MOST_LISTED)
        pen_printf(&title, INK_STRONG, ": %s%s", figure_size(plans->count).text, exact ? "" : "+");
    Pen meaning = pen_for_row(cut_top(&area, area.height > 3), 0, false);
    pen_put(&meaning, INK_FAINT, KINDS[plans->kind].meaning);
    list_place(list, area, plans->count);
    for (int row = list->top; row < list_end(list); row++) {
        const ListedPlan plan = fetch(navigator, plans, row);
        draw_row(list_pen(list, row), row, &plan, marked);
    }
    return fetch(navigator, plans, list->cursor);
}
