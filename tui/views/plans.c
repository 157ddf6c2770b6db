/* View 5: whole plans, to browse, sample, step through and compare. */
#include "command/commands.h"
#include "task/vocabulary.h"
#include "tui/views/plan_comparison.h"
#include "tui/views/plan_links.h"
#include "tui/views/plan_list.h"

#include <string.h>

enum { NUMBER_COLUMNS = 4, STEP_MARGINS = NUMBER_COLUMNS + LINK_COLUMNS + 3, NARROWEST_PANE = 22 };

typedef struct {
    PlanList list;
    List steps; /* its row 0 is the start, and its last the goal */
    const json_t *plan;
    json_t *marked; /* the plan that others are compared with; may be NULL */
} Plans;

static Plan plan_from_names(const Task *task, const json_t *names) {
    Plan plan = {0};
    for (size_t i = 0; i < json_array_size(names); i++)
        VECTOR_PUSH(plan, task_find_operator(task, string_in(names, i)));
    return plan;
}

static const json_t *ask_links(Navigator *navigator, const json_t *plan) {
    char *steps = joined_strings(plan, " ");
    const Answer *answer =
        *steps ? schedule_ask(navigator->schedule, URGENCY_VIEW, "links %s", steps) : &UNANSWERED;
    free(steps);
    return answer->result;
}

static void draw_summary(const ListedPlan *plan, Rect *area) {
    const size_t length = json_array_size(plan->steps);
    Text prose = {0};
    text_printf(&prose, STRONG "%zu step%s" PLAIN, length, plural(length));
    if (*plan->cost)
        text_printf(&prose, ", cost %s", plan->cost);
    if (*plan->orderings && strcmp(plan->orderings, "1") != 0)
        text_printf(&prose, ", in any of %s orders", figure_count(plan->orderings).text);
    text_append(&prose, FAINT "  ← → walks");
    prose_draw(rect_inset(cut_top(area, 1)), text_string(&prose), NULL);
    text_free(&prose);
}

/* Returns whether a step in the window is independent of the selected one. */
static bool draw_steps(const Position *position, Plans *plans, int widest, const json_t *links,
                       Rect area) {
    List *steps = &plans->steps;
    const int goal = (int)json_array_size(plans->plan) + 1;
    list_fit_names(steps, area, widest, area.width - STEP_MARGINS);
    list_place(steps, area, (size_t)goal + 1);
    const StepLinks roles = step_links_make(links, steps->cursor);
    bool independent = false;
    for (int row = steps->top; row < list_end(steps); row++) {
        independent |= roles.roles && roles.roles[row] == LINK_NONE;
        const bool real = row > 0 && row < goal;
        Pen pen = list_pen(steps, row);
        Pen number = list_first_line(steps, pen_take(&pen, NUMBER_COLUMNS));
        if (real)
            pen_printf(&number, INK_FAINT, "%3d", row);
        step_links_draw(&roles, row, list_first_line(steps, pen_take(&pen, LINK_COLUMNS)),
                        1 + steps->extra_lines);
        list_put_name(steps, pen, real ? INK_PLAIN : INK_FAINT, &position->words,
                      real  ? string_in(plans->plan, (size_t)row - 1)
                      : row ? "the goal"
                            : "the start");
    }
    free(roles.roles);
    return independent;
}

static void draw_walk(Navigator *navigator, ViewState *state, const ListedPlan *listed, Rect area) {
    const Position *position = navigator->position;
    Plans *plans = state->own;
    const int widest = widest_string(plans->plan);
    draw_summary(listed, &area);
    const int spare = area.width - widest - STEP_MARGINS - 1;
    const Rect pane = spare >= NARROWEST_PANE
                          ? cut_side_pane(&area, smaller(spare, area.width * 45 / 100))
                          : cut_lower_pane(&area, area.height / 3);
    const json_t *links = ask_links(navigator, plans->plan);
    const bool independent = draw_steps(position, plans, widest, links, area);
    if (!position->task)
        return;
    Plan plan = plan_from_names(position->task, plans->plan);
    const size_t step = (size_t)plans->steps.cursor;
    Description description = {position, .area = rect_inset(pane)};
    describe_links(&description, links, (int)step);
    text_append(&description.prose,
                independent ? NOTICE "∥ " FAINT HANG "may come before or after this step\n" : "");
    describe_state(&description, &plan, step < plan.count ? step : plan.count, state->filter);
    description_draw(&description, &state->pane_top);
    if (step > 0 && step <= plan.count) {
        Text atom = {0};
        atom_name_write(position->task, false, plan.items[step - 1], &atom);
        state->selected = text_take(&atom);
    }
    VECTOR_FREE(plan);
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    Plans *plans = state->own;
    plans->plan = NULL;
    view_select(state, NULL);
    if (view_draw_no_plan(navigator, area) ||
        (!navigator->position->horizon_known && navigator->position->shortest.at_most == NO_ID &&
         view_draw_awaited(navigator, state, area, &UNANSWERED, "a plan")))
        return;
    const Rect pane = cut_side_pane(&area, area.width - 1 - clamped(area.width / 4, 24, 40));
    const ListedPlan listed =
        plan_list_draw(navigator, &plans->list, &state->list, plans->marked, area);
    plans->plan = listed.steps;
    if (view_draw_missing(pane, listed.answer, "a plan") || !plans->plan)
        return;
    if (plans->marked)
        plan_comparison_draw(navigator->position, plans->marked, plans->plan,
                             state->list.cursor + 1, &plans->steps, &state->pane_top, pane);
    else
        draw_walk(navigator, state, &listed, pane);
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

static bool choose(Navigator *navigator, ViewState *state, PlanListKind kind) {
    if (navigator->position->circuit != CIRCUIT_READY)
        navigator_say(navigator, INK_NOTICE, "Listing and sampling need the plans counted.");
    if (kind == LIST_RANDOM)
        schedule_ask_again(navigator->schedule, &SAMPLE_COMMAND);
    ((Plans *)state->own)->list = (PlanList){.kind = kind};
    state->list = (List){0};
    return true;
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    Plans *plans = state->own;
    const PlanListKind kind = plans->list.kind;
    switch (request) {
    case REQUEST_LEFT:
    case REQUEST_RIGHT:
        state->pane_top = 0;
        return list_move(&plans->steps, request == REQUEST_LEFT ? REQUEST_UP : REQUEST_DOWN);
    case REQUEST_KIND:
        return choose(navigator, state, kind < LIST_SHORTEST ? kind + 1 : LIST_MINIMAL);
    case REQUEST_SORT:
        return choose(navigator, state, kind == LIST_CHEAPEST ? LIST_SHORTEST : LIST_CHEAPEST);
    case REQUEST_COMPLETE:
        return choose(navigator, state, LIST_SHORTEST);
    case REQUEST_RANDOM:
        return choose(navigator, state, LIST_RANDOM);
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
