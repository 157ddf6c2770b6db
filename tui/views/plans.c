/* View 5: whole plans, to browse, sample, step through and compare. */
#include "task/vocabulary.h"
#include "tui/views/describe.h"
#include "tui/views/view.h"
#include "tui/widgets/histogram.h"

#include <string.h>

enum { BATCH = 64, SAMPLED = 20, MOST_LISTED = 100000, NUMBER_COLUMNS = 6 };

typedef struct {
    unsigned draws; /* how often a sample was asked for; 0 while plans are listed in order */
    List steps;     /* its row 0 is the start */
    const json_t *plan;
    json_t *marked; /* the plan that others are compared with; may be NULL */
} Plans;

/* The answer that holds the plan of that number, and the plan, if it is there. */
static const Answer *fetch(Navigator *navigator, const Plans *plans, int number,
                           const json_t **plan) {
    Schedule *schedule = navigator->schedule;
    const Answer *answer;
    if (navigator->position->circuit != CIRCUIT_READY) {
        answer = navigator_plan(navigator, URGENCY_VIEW);
        *plan = array_at(answer->result, "plan");
        *plan = json_is_array(*plan) ? *plan : NULL;
        return answer;
    }
    if (plans->draws)
        answer = schedule_ask(schedule, URGENCY_VIEW, "sample %d ; draw %u", SAMPLED, plans->draws);
    else
        answer = schedule_ask(schedule, URGENCY_VIEW, "plans %d --skip %d", BATCH,
                              number - number % BATCH);
    *plan = json_array_get(array_at(answer->result, "plans"), (size_t)(number % BATCH));
    return answer;
}

static size_t listed_count(const Navigator *navigator, const Plans *plans) {
    const char *count = navigator->now.plans;
    if (navigator->position->circuit != CIRCUIT_READY || !count)
        return 1;
    if (plans->draws)
        return SAMPLED;
    const unsigned long long number = strtoull(count, NULL, 10);
    return number < MOST_LISTED ? (size_t)number : MOST_LISTED;
}

static void draw_lengths(Navigator *navigator, Rect *area) {
    Pen title = pen_for_row(cut_top(area, 1), 0, false);
    pen_put(&title, INK_STRONG, "Plans by length");
    const Answer *lengths = navigator->position->circuit == CIRCUIT_READY
                                ? schedule_ask(navigator->schedule, URGENCY_DETAIL, "lengths")
                                : &UNANSWERED;
    Rect bars = *area;
    bars.height = (area->height - 1) / 2;
    if (lengths->result) {
        cut_top(area, histogram_draw(bars, json_object_get(lengths->result, "lengths")));
    } else {
        Pen pen = pen_for_row(cut_top(area, 1), 0, false);
        pen_put(&pen, INK_FAINT, "? not counted");
    }
    cut_top(area, area->height > 4);
}

static void draw_list(Navigator *navigator, ViewState *state, Rect area) {
    const Plans *plans = state->own;
    const size_t count = listed_count(navigator, plans);
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    pen_put(&title, INK_STRONG,
            navigator->position->circuit != CIRCUIT_READY ? "One plan so far"
            : plans->draws                                ? "Drawn at random"
            : count == MOST_LISTED                        ? "The first 100,000"
                                                          : "Shortest first");
    /* Until the count is back, the cursor keeps its place. */
    if (navigator->position->circuit == CIRCUIT_READY && !navigator->now.plans)
        return;
    list_place(&state->list, area, count);
    for (int row = state->list.top; row < list_end(&state->list); row++) {
        const json_t *plan;
        fetch(navigator, plans, row, &plan);
        Pen pen = list_pen(&state->list, row);
        const size_t length = json_array_size(plan);
        char *steps = plan ? text_format("%zu step%s", length, plural(length)) : mem_strdup("?");
        pen_put_right(&pen, text_columns(steps), INK_FAINT, steps);
        free(steps);
        pen_printf(&pen, INK_PLAIN, "#%d", row + 1);
        pen_put(&pen, INK_NOTICE, plan && json_equal(plan, plans->marked) ? " ◆" : "");
    }
}

static Plan plan_from_names(const Task *task, const json_t *names) {
    Plan plan = {0};
    for (size_t i = 0; i < json_array_size(names); i++)
        VECTOR_PUSH(plan, task_find_operator(task, string_in(names, i)));
    return plan;
}

static void draw_steps(const Position *position, Plans *plans, Rect area) {
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    pen_put(&title, INK_STRONG, "Steps");
    pen_put(&title, INK_FAINT, "  ← → walks");
    list_fit_names(&plans->steps, area, position->widest_operator, area.width - NUMBER_COLUMNS);
    list_place(&plans->steps, area, json_array_size(plans->plan) + 1);
    for (int row = plans->steps.top; row < list_end(&plans->steps); row++) {
        Pen pen = list_pen(&plans->steps, row);
        Pen number = list_first_line(&plans->steps, pen_take(&pen, 3));
        pen_printf(&number, INK_FAINT, "%2d ", row);
        list_put_name(&plans->steps, pen, row ? INK_PLAIN : INK_FAINT, &position->words,
                      row ? string_in(plans->plan, (size_t)row - 1) : "the start");
    }
}

/* Whether two panes can be side by side. */
static bool has_room_for_two(const Position *position, Rect area) {
    return area.width / 2 - NUMBER_COLUMNS >= position->widest_operator;
}

static void draw_walk(const Position *position, ViewState *state, Rect area) {
    Plans *plans = state->own;
    const Rect pane = has_room_for_two(position, area) ? cut_side_pane(&area, area.width * 45 / 100)
                                                       : cut_lower_pane(&area, area.height * 2 / 5);
    draw_steps(position, plans, area);
    if (!position->task)
        return;
    Plan plan = plan_from_names(position->task, plans->plan);
    Description description = {position, .area = rect_inset(pane)};
    describe_state(&description, &plan, (size_t)plans->steps.cursor, state->filter);
    description_draw(&description, &state->pane_top);
    VECTOR_FREE(plan);
}

/* One side of a comparison. */
static void draw_compared(const Position *position, const json_t *plan, const json_t *other,
                          const List *steps, Rect area) {
    for (int row = steps->top; row < smaller(list_end(steps), (int)json_array_size(plan)); row++) {
        const char *name = string_in(plan, (size_t)row);
        const bool shared = array_has(other, name);
        const bool same = strcmp(name, string_in(other, (size_t)row)) == 0;
        const Ink ink = same ? INK_FAINT : shared ? INK_ACCENT : INK_NOTICE;
        Pen pen = pen_for_row(area, row - steps->top, false);
        pen_printf(&pen, row == steps->cursor ? INK_HEADING : INK_FAINT, "%2d ", row + 1);
        pen_put(&pen, ink, same ? "  " : shared ? "~ " : "+ ");
        pen_name(&pen, ink, &position->words, name);
    }
}

static void draw_comparison(const Position *position, ViewState *state, Rect area) {
    Plans *plans = state->own;
    prose_draw(rect_inset(cut_lower_pane(&area, 1)),
               NOTICE "+" FAINT " in this plan only   " ACCENT "~" FAINT " at another step", NULL);
    Rect right = has_room_for_two(position, area) ? cut_side_pane(&area, (area.width - 1) / 2)
                                                  : cut_bottom(&area, area.height / 2);
    Pen marked = pen_for_row(cut_top(&area, 1), 0, false);
    pen_put(&marked, INK_STRONG, "◆ Marked");
    Pen selected = pen_for_row(cut_top(&right, 1), 0, false);
    pen_printf(&selected, INK_STRONG, "#%d", state->list.cursor + 1);
    pen_put(&selected, INK_FAINT, "  ← → walks");
    const int length =
        larger((int)json_array_size(plans->plan), (int)json_array_size(plans->marked));
    list_place(&plans->steps, right, (size_t)length);
    draw_compared(position, plans->marked, plans->plan, &plans->steps, area);
    draw_compared(position, plans->plan, plans->marked, &plans->steps, right);
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    Plans *plans = state->own;
    plans->plan = NULL;
    view_select(state, NULL);
    if (view_draw_no_plan(navigator, area))
        return;
    const Rect pane = cut_side_pane(&area, area.width - 1 - clamped(area.width / 5, 22, 40));
    draw_lengths(navigator, &area);
    draw_list(navigator, state, area);
    const Answer *answer = fetch(navigator, plans, state->list.cursor, &plans->plan);
    if (view_draw_missing(pane, answer, "a plan") || !plans->plan)
        return;
    if (plans->marked) {
        draw_comparison(navigator->position, state, pane);
        return;
    }
    draw_walk(navigator->position, state, pane);
    if (plans->steps.cursor > 0)
        view_select_atom(navigator, state, false,
                         string_in(plans->plan, (size_t)plans->steps.cursor - 1));
}

static void use_plan(Navigator *navigator, const Plans *plans,
                     void (*use)(Navigator *navigator, const Plan *plan)) {
    if (!plans->plan || !navigator->position->task)
        return;
    Plan plan = plan_from_names(navigator->position->task, plans->plan);
    use(navigator, &plan);
    VECTOR_FREE(plan);
}

static void mark_plan(Navigator *navigator, Plans *plans) {
    json_t *marked = plans->marked;
    plans->marked = marked ? NULL : json_incref((json_t *)plans->plan);
    json_decref(marked);
    if (plans->marked)
        navigator_say(navigator, INK_PLAIN, "Marked. Move to another plan to compare; v ends it.");
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    Plans *plans = state->own;
    switch (request) {
    case REQUEST_LEFT:
        return list_move(&plans->steps, REQUEST_UP);
    case REQUEST_RIGHT:
        return list_move(&plans->steps, REQUEST_DOWN);
    case REQUEST_RANDOM:
    case REQUEST_COMPLETE:
        if (navigator->position->circuit != CIRCUIT_READY)
            navigator_say(navigator, INK_NOTICE, "Listing and sampling need the plans counted.");
        plans->draws = request == REQUEST_RANDOM ? plans->draws + 1 : 0;
        state->list.cursor = 0;
        return true;
    case REQUEST_COMPARE:
        mark_plan(navigator, plans);
        return true;
    case REQUEST_WRITE:
    case REQUEST_REJECT:
        use_plan(navigator, plans,
                 request == REQUEST_WRITE ? navigator_ask_write : navigator_reject);
        return true;
    default:
        return false;
    }
}

static void click(ViewState *state, int y, int x) {
    list_click(&((Plans *)state->own)->steps, y, x);
}

static void release(void *own) {
    json_decref(((Plans *)own)->marked);
}

const ScreenView PLANS_VIEW = {SCOPE_PLANS, sizeof(Plans), draw, handle, click, release};
