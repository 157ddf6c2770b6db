/* View 2: a plan, built a step at a time. */
#include "tui/views/build/build.h"

#include "tui/views/landmarks/landmark_progress.h"
#include "tui/views/price_tag.h"

enum { NEARLY_ROWS = 300, LEAST_DETAIL_ROWS = 3, FEWEST_CHOICE_ROWS = 4, WIDEST_STATE = 56 };

static KeyScope mode_of(const Build *build) {
    return build->plan.place ? SCOPE_PLAN_STEP : build->shows_nearly ? SCOPE_NEARLY : SCOPE_BUILD;
}

/* The steps come at once. Their prices may never all be proved, even with the circuit, so that work
 * takes turns with the rest. */
static const Answer *ask_prices(Schedule *schedule) {
    static const char LINE[] = "next --all";
    const Answer *answer = schedule_ask_so_far(schedule, URGENCY_EXTRA, INSTANT_TURN, LINE);
    return answer->result ? answer
                          : schedule_ask_so_far(schedule, URGENCY_INSTANT, INSTANT_TURN, LINE);
}

/* Returns the answer that the list waits for. */
static const Answer *gather(Navigator *navigator, ViewState *state) {
    Build *build = state->own;
    const Position *position = navigator->position;
    PlanPane *plan = &build->plan;
    const bool changed = plan_pane_update(plan, navigator);
    state->mode = mode_of(build);
    if (changed || plan->place != build->listed_place || state->mode != build->listed_mode) {
        choices_clear(&build->choices);
        state->pane_top = 0;
    }
    build->listed_place = plan->place;
    build->listed_mode = state->mode;
    const Answer *answer = ask_prices(navigator->schedule);
    build->next = answer->result;
    if (is_dead_end(build->next) && !plan->dead_from && position->shortest.at_least != NO_ID)
        plan->dead_from = plan->steps.count;
    if (state->mode == SCOPE_NEARLY)
        answer =
            schedule_ask(navigator->schedule, URGENCY_INSTANT, "nearly --limit %d", NEARLY_ROWS);
    json_t *rows = !plan->place            ? json_incref(answer->result)
                   : build->choices.result ? json_incref(build->choices.result)
                   : position->task        ? alternatives_after(position, plan->place - 1)
                                           : NULL;
    choices_update(&build->choices, state, rows, position->has_costs);
    json_decref(rows);
    build->widest_ever = larger(build->widest_ever, build->choices.widest);
    return answer;
}

static size_t open_steps(const json_t *next) {
    size_t count = 0;
    for (size_t i = 0; i < length_at(next, "rows"); i++)
        count += !is_dead_end(json_array_get(array_at(next, "rows"), i));
    return count;
}

/* Where the steps so far stand, as prose; or "". */
static const char *standing(const Position *position, const json_t *next) {
    if (is_dead_end(next))
        return position->shortest.at_least == NO_ID ? BAD "✗ No plan follows: the task has none."
               : position->in_force > position->prefix.count
                   ? BAD "✗ No plan follows under the route."
                   : BAD "✗ No plan of any length follows.";
    if (next && position->max_cost &&
        price_at_least(next, position->has_costs) > strtod(position->max_cost, NULL))
        return NOTICE "Every plan from here costs more than the bound; " HEADING "$" NOTICE
                      " changes it.";
    if (true_at(next, "can_stop"))
        return open_steps(next) ? GOOD "✓ This is a plan. " HEADING "W" PLAIN
                                       " writes it, or go on:"
                                : GOOD "✓ The plan is complete. " HEADING "W" PLAIN " writes it.";
    if (position->horizon_known && price_at_least(next, false) > position->horizon)
        return NOTICE "No plan from here fits the horizon; a step stretches it.";
    return "";
}

static Phrase list_title(const Build *build) {
    const size_t step = build->plan.steps.count + 1;
    const json_t *result = build->choices.result;
    if (build->plan.place)
        return phrase(length_at(result, "rows") ? "In place of step %zu, or before it"
                                                : "Nothing else applies as step %zu",
                      build->plan.place);
    if (build->shows_nearly)
        return phrase("%s as step %zu%s",
                      length_at(result, "rows") ? "Nearly possible" : "Nothing nearly applies",
                      step,
                      number_at(result, "left_out") || !true_at(result, "exhaustive")
                          ? "; :nearly PATTERN finds more"
                          : "");
    if (!length_at(result, "rows"))
        return true_at(result, "can_stop")
                   ? phrase("%s", "")
                   : phrase("No step applies; n shows those that nearly do");
    const bool is_forced = open_steps(build->next) == 1 && !true_at(build->next, "can_stop");
    return phrase("Step %zu%s", step, is_forced ? " is forced" : "");
}

static void draw_detail(const Position *position, const json_t *row, Rect area) {
    Description detail = {position, .area = area};
    text_printf(&detail.prose, STRONG "%s\n", string_at(row, "atom"));
    for (size_t i = 0; i < length_at(row, "missing"); i++) {
        describe_label(&detail, i ? "" : "lacks");
        text_printf(&detail.prose, "%s\n",
                    string_at(json_array_get(array_at(row, "missing"), i), "text"));
    }
    describe_atom(&detail, false, string_at(row, "atom"));
    description_draw(&detail, NULL);
}

static void draw_choices(Navigator *navigator, ViewState *state, Rect area) {
    const Build *build = state->own;
    const StepChoices *choices = &build->choices;
    const bool offers_why = is_dead_end(build->next) && !navigator->withholds_fixes;
    char *prose = build->plan.place
                      ? mem_strdup("")
                      : text_format("%s%s", standing(navigator->position, build->next),
                                    offers_why ? " " HEADING "w" PLAIN " says why." : "");
    prose_draw(rect_inset(cut_top(&area, prose_height(prose, area.width - 2))), prose, NULL);
    free(prose);
    /* Where a row cannot say it all, the details take the room of some others. */
    const bool is_needed =
        state->mode == SCOPE_NEARLY || choices_columns(choices, choices->widest) > area.width;
    const int spare = larger(area.height - (int)choices->shown.count - 2,
                             is_needed ? larger(LEAST_DETAIL_ROWS, area.height / 4) : 0);
    const int rows = smaller(spare, area.height / 2);
    const bool has_detail = choices->shown.count && rows >= LEAST_DETAIL_ROWS;
    const Rect detail = rect_inset(cut_lower_pane(&area, has_detail ? rows : 0));
    choices_draw(navigator, choices, state, list_title(build).text, area);
    if (has_detail)
        draw_detail(navigator->position, choices_selected(choices, state), detail);
}

static void draw_state(Navigator *navigator, ViewState *state, Rect area) {
    const Position *position = navigator->position;
    const PlanPane *plan = &((const Build *)state->own)->plan;
    Description description = {position, .area = area};
    plan_pane_describe_edit(plan, &description);
    describe_state(&description, navigator->schedule, &position->prefix,
                   plan->place ? plan->place : position->prefix.count, state->filter);
    description_draw(&description, &state->pane_top);
}

/* The plan stands above the list, until it is too long for that and there is room beside it. */
static Rect cut_plan(const Position *position, const Build *build, Rect *area) {
    const int steps = (int)position->prefix.count, columns = plan_pane_columns(position);
    if (steps >= area->height / 3 &&
        area->width - columns >
            choices_columns(&build->choices, build->widest_ever) + columns / 3) {
        Rect plan = *area;
        *area = cut_side_pane(&plan, area->width - columns - 1);
        return plan;
    }
    const int listed = build->shows_nearly && !build->plan.place
                           ? area->height
                           : larger((int)build->choices.shown.count + 3, FEWEST_CHOICE_ROWS);
    const bool is_in_focus = build->plan.place || true_at(build->next, "can_stop");
    const int least = area->height / (is_in_focus ? 2 : 3);
    const Rect plan = cut_top(area, smaller(steps + 1, larger(least, area->height - 1 - listed)));
    cut_top(area, area->height > 6);
    return plan;
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    const Position *position = navigator->position;
    const Answer *answer = gather(navigator, state);
    Build *build = state->own;
    chart_pane_draw(&build->chart, navigator, "", build->plan.place, &area);
    const int state_columns = smaller(area.width / 3, WIDEST_STATE);
    const bool beside =
        (state->mode != SCOPE_NEARLY || area.width >= WIDE_WINDOW) &&
        choices_columns(&build->choices, build->widest_ever) < area.width - state_columns;
    if (beside)
        draw_state(navigator, state, rect_inset(cut_side_pane(&area, state_columns)));
    else if (state->mode != SCOPE_NEARLY)
        draw_state(navigator, state, rect_inset(cut_lower_pane(&area, area.height / 4)));
    if (state->mode == SCOPE_BUILD)
        landmark_progress_draw(navigator, &area);
    plan_pane_draw(&build->plan, position, cut_plan(position, build, &area));
    if (!build->choices.result) {
        view_draw_missing(area, answer, "the next steps");
        return;
    }
    draw_choices(navigator, state, area);
    const json_t *row = choices_selected(&build->choices, state);
    Text atom = {0};
    if (build->plan.place && position->task)
        atom_name_write(position->task, false, position->prefix.items[build->plan.place - 1],
                        &atom);
    else if (row && (state->mode == SCOPE_NEARLY || !is_dead_end(build->next)))
        text_printf(&atom, "%s@%zu", string_at(row, "atom"), position->prefix.count + 1);
    state->selected = atom.count ? text_take(&atom) : NULL;
}

static void click(ViewState *state, int y, int x) {
    PlanPane *plan = &((Build *)state->own)->plan;
    list_click(&plan->list, y, x);
    plan->place = (size_t)plan->list.cursor + 1;
}

static void release(void *own) {
    Build *build = own;
    plan_pane_free(&build->plan);
    chart_pane_free(&build->chart);
    choices_clear(&build->choices);
}

const ScreenView BUILD_VIEW = {SCOPE_BUILD, sizeof(Build), draw, build_handle, click, release};
