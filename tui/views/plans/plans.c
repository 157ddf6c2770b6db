/* View 5: whole plans, to browse, sample, step through and compare. */
#include "command/commands.h"
#include "command/inspect.h"
#include "task/alignment.h"
#include "task/vocabulary.h"
#include "tui/views/chart_pane.h"
#include "tui/views/plan_links.h"
#include "tui/views/plans/plan_list.h"
#include "tui/views/view.h"

#include <string.h>

enum { NUMBER_COLUMNS = 4, STEP_MARGINS = NUMBER_COLUMNS + LINK_COLUMNS + 3, NARROWEST_PANE = 22 };
enum { LINK_ROWS = 4, ROOMY_ROWS = 14 };

typedef struct {
    PlanList list;
    ChartPane chart;
    List steps; /* its row 0 is the start, and its last the goal */
    const json_t *plan;
    json_t *marked; /* the plan that others are compared with; may be NULL */
} Plans;

static const json_t *ask_links(Navigator *navigator, const json_t *plan) {
    char *steps = joined_strings(plan, " ");
    const Answer *answer =
        *steps ? schedule_ask(navigator->schedule, URGENCY_VIEW, "links %s", steps) : &UNANSWERED;
    free(steps);
    return answer->result;
}

/* `number` is 0 where the list shows it. */
static void draw_summary(const ListedPlan *plan, int number, Rect *area) {
    const size_t length = json_array_size(plan->steps);
    Text prose = {0};
    if (number)
        text_printf(&prose, "#%d  ", number);
    text_printf(&prose, STRONG "%zu step%s" PLAIN, length, plural(length));
    if (*plan->cost)
        text_printf(&prose, ", cost %s", plan->cost);
    if (*plan->orderings && strcmp(plan->orderings, "1") != 0)
        text_printf(&prose, ", in %s orders", figure_count(plan->orderings).text);
    prose_draw(rect_inset(cut_top(area, 1)), text_string(&prose), NULL);
    text_free(&prose);
}

/* Below the steps, if that leaves them room enough. */
static bool draw_links(const char *prose, Rect *area) {
    const int rows = larger(LINK_ROWS, prose_height(prose, area->width - 2));
    const bool fits = *prose && area->height >= ROOMY_ROWS && rows < area->height / 2;
    prose_draw(rect_inset(cut_lower_pane(area, fits ? rows : 0)), prose, NULL);
    return fits;
}

static void draw_steps(const Position *position, Plans *plans, int widest, const json_t *links,
                       Rect area) {
    List *steps = &plans->steps;
    const int goal = (int)json_array_size(plans->plan) + 1;
    const int room = area.width - STEP_MARGINS;
    list_fit_names(steps, area, widest > room ? widest + STEP_MARGINS : widest, room);
    list_place(steps, area, (size_t)goal + 1);
    const StepLinks roles = step_links_make(links, steps->cursor);
    for (int row = steps->top; row < list_end(steps); row++) {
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
}

static void draw_walk(Navigator *navigator, ViewState *state, const ListedPlan *listed, Rect area) {
    const Position *position = navigator->position;
    Plans *plans = state->own;
    const int widest = widest_string(plans->plan);
    char *steps = joined_strings(plans->plan, " ");
    if (*steps)
        chart_pane_draw(&plans->chart, navigator, steps, (size_t)plans->steps.cursor, &area);
    free(steps);
    const int spare = area.width - widest - STEP_MARGINS - 1;
    const bool beside = spare >= NARROWEST_PANE;
    const Rect pane = beside ? cut_side_pane(&area, smaller(spare, area.width * 45 / 100))
                             : cut_lower_pane(&area, area.height / 3);
    draw_summary(listed, area.x ? 0 : state->list.cursor + 1, &area);
    const json_t *links = ask_links(navigator, plans->plan);
    Text linked = {0};
    step_links_write(links, plans->steps.cursor, &linked);
    const bool has_links = beside && draw_links(text_string(&linked), &area);
    draw_steps(position, plans, widest, links, area);
    Plan plan = position->task ? plan_from_names(position->task, plans->plan) : (Plan){0};
    const size_t step = (size_t)plans->steps.cursor;
    Description description = {position, .area = rect_inset(pane)};
    describe_state(&description, navigator->schedule, &plan, step < plan.count ? step : plan.count,
                   state->filter);
    text_append(&description.prose, has_links ? "" : text_string(&linked));
    text_free(&linked);
    description_draw(&description, &state->pane_top);
    if (step > 0 && step <= plan.count) {
        Text atom = {0};
        atom_name_write(position->task, false, plan.items[step - 1], &atom);
        state->selected = text_take(&atom);
    }
    VECTOR_FREE(plan);
}

/* ---- Two plans: the operators in which they differ, and their steps side by side ---- */

enum { MARKED_NUMBER_COLUMNS = 5, MARKED_MARGINS = MARKED_NUMBER_COLUMNS + 3 };

static int widest_of(const json_t *plan, const json_t *other) {
    return larger(widest_string(plan), widest_string(other));
}

/* One of the two plans. Its own steps have that fate in the alignment. */
typedef struct {
    const json_t *plan;
    const char *label;
    StepFate own;
} Side;

static bool is_extra(const AlignedStep *step) {
    return step->before == NO_ID || step->after == NO_ID;
}

static int position_on(const Side *side, const AlignedStep *step) {
    return (int)(side->own == STEP_DELETED ? step->before : step->after);
}

static void write_extras(const Alignment *alignment, const Side *side, Text *out) {
    const size_t start = out->count;
    VECTOR_EACH (step, *alignment) {
        if (step->fate != side->own || !is_extra(step))
            continue;
        if (out->count == start)
            text_printf(out, STRONG "Only in %s%*s" NOTICE HANG, side->label,
                        larger(1, 4 - text_columns(side->label)), "");
        text_printf(out, "%s ", string_in(side->plan, (size_t)position_on(side, step)));
    }
    text_append(out, out->count > start ? "\n" : "");
}

static void draw_side(const Position *position, const Alignment *alignment, const Side *side,
                      const json_t *other, List *steps, Rect area) {
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    pen_printf(&title, INK_STRONG, "%s%s", side->label, side->own == STEP_DELETED ? " Marked" : "");
    list_fit_names(steps, area, widest_of(side->plan, other), area.width - MARKED_MARGINS);
    list_place(steps, area,
               (size_t)larger((int)json_array_size(side->plan), (int)json_array_size(other)));
    VECTOR_EACH (step, *alignment) {
        const int row = position_on(side, step);
        const bool same = step->fate == STEP_KEPT, extra = is_extra(step);
        if ((!same && step->fate != side->own) || row < steps->top || row >= list_end(steps))
            continue;
        const Ink ink = extra ? INK_NOTICE : same ? INK_FAINT : INK_ACCENT;
        Pen pen = list_pen(steps, row);
        Pen number = list_first_line(steps, pen_take(&pen, MARKED_NUMBER_COLUMNS));
        pen_printf(&number, INK_FAINT, "%2d ", row + 1);
        pen_put(&number, ink, extra ? "+" : same ? "" : "~");
        list_put_name(steps, pen, ink, &position->words, string_in(side->plan, (size_t)row));
    }
}

static Alignment align_named(const Task *task, const json_t *first, const json_t *second) {
    Plan before = plan_from_names(task, first), after = plan_from_names(task, second);
    const Alignment alignment = plans_align(steps_of(&before), steps_of(&after));
    VECTOR_FREE(before);
    VECTOR_FREE(after);
    return alignment;
}

/* `number` is that of `plan` in its list. `steps` is the cursor in both. */
static void plan_comparison_draw(const Position *position, const json_t *marked, const json_t *plan,
                                 int number, List *steps, int *top, Rect area) {
    const Phrase label = phrase("#%d", number);
    Text prose = {0};
    const Side sides[] = {{marked, "◆", STEP_DELETED}, {plan, label.text, STEP_INSERTED}};
    Alignment alignment = align_named(position->task, marked, plan);
    write_extras(&alignment, &sides[0], &prose);
    write_extras(&alignment, &sides[1], &prose);
    if (prose.count == 0)
        text_append(&prose, json_equal(marked, plan) ? "This is the marked plan. Move to another."
                                                     : STRONG
                                "The same operators" PLAIN ", in another order (" ACCENT "~" PLAIN
                                ").");
    Rect summary = area;
    const int rows = smaller(prose_height(text_string(&prose), area.width - 2), area.height / 2);
    area = cut_lower_pane(&summary, area.height - rows - 1);
    prose_draw(rect_inset(summary), text_string(&prose), top);
    const bool beside = (area.width - 1) / 2 - MARKED_MARGINS >= widest_of(marked, plan);
    const Rect second =
        beside ? cut_side_pane(&area, (area.width - 1) / 2) : cut_bottom(&area, area.height / 2);
    draw_side(position, &alignment, &sides[0], plan, steps, area);
    draw_side(position, &alignment, &sides[1], marked, steps, second);
    VECTOR_FREE(alignment);
    text_free(&prose);
}

/* ---- The view ---- */

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    Plans *plans = state->own;
    plans->plan = NULL;
    if (view_draw_no_plan(navigator, area) ||
        (!navigator->position->horizon_known && navigator->position->shortest.at_most == NO_ID &&
         view_draw_awaited(navigator, state, area, &UNANSWERED, "a plan")))
        return;
    /* Below a chart, the state has room only beside the steps, so a walk may need that of the list.
     */
    const int list_columns = clamped(area.width / 5, 22, 36);
    const int spare = area.width - navigator->position->widest_operator - STEP_MARGINS - 1;
    const bool hides_list = plans->steps.cursor > 0 && !plans->marked && spare >= NARROWEST_PANE &&
                            spare - list_columns <= NARROWEST_PANE && navigator->position->has_time;
    const Rect pane = hides_list ? cut_right(&area, area.width)
                                 : cut_side_pane(&area, area.width - 1 - list_columns);
    const ListedPlan listed =
        plan_list_draw(navigator, &plans->list, &state->list, plans->marked, area);
    plans->plan = listed.steps;
    if (view_draw_missing(pane, listed.answer, "a plan") || !plans->plan)
        return;
    if (plans->marked && navigator->position->task)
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
    ((Plans *)state->own)->list = (PlanList){kind, .is_chosen = true};
    state->list = (List){0};
    return true;
}

static PlanListKind next_order(const Position *position, PlanListKind kind) {
    if (!position->has_time || position->sequential)
        return kind == LIST_CHEAPEST ? LIST_SHORTEST : LIST_CHEAPEST;
    if (kind == LIST_FASTEST)
        return position->has_costs ? LIST_CHEAPEST : LIST_SHORTEST;
    return kind == LIST_CHEAPEST ? LIST_SHORTEST : LIST_FASTEST;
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
        return choose(navigator, state, next_order(navigator->position, kind));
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
    chart_pane_free(&((Plans *)own)->chart);
}

const ScreenView PLANS_VIEW = {SCOPE_PLANS, sizeof(Plans), draw, handle, click, release};
