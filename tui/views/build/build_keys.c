/* What keys do in the Build view. */
#include "tui/views/build/build.h"

#include "task/vocabulary.h"
#include "tui/views/price_tag.h"

/* NULL if there is none, and while an order waits: the list is then about to change. */
static const char *chosen_step(const Navigator *navigator, const ViewState *state) {
    const json_t *row = choices_selected(&((const Build *)state->own)->choices, state);
    return row && !schedule_has_orders(navigator->schedule) ? string_at(row, "atom") : NULL;
}

/* ---- On a step of the plan ---- */

static OperatorId operator_named(const Task *task, const char *atom) {
    char *name = atom_name_read(atom);
    const OperatorId id = task_find_operator(task, name);
    free(name);
    return id;
}

/* Takes over the line. Its result has the words for the report. */
static void order_edit(Navigator *navigator, PlanPane *plan, char *line, OperatorId followed,
                       size_t place) {
    navigator_order(navigator, line, "%s", "");
    plan_pane_await_edit(plan, followed, place);
}

static void edit_step(Navigator *navigator, ViewState *state, KeyRequest request) {
    PlanPane *plan = &((Build *)state->own)->plan;
    const Task *task = navigator->position->task;
    const char *chosen = chosen_step(navigator, state);
    const size_t place = plan->place, to = request == REQUEST_EARLIER ? place - 1 : place + 1;
    if (!task || schedule_has_orders(navigator->schedule))
        return;
    if (request == REQUEST_DROP) {
        order_edit(navigator, plan, text_format("edit delete %zu", place), NO_ID, place);
    } else if (request == REQUEST_EARLIER || request == REQUEST_LATER) {
        if (to < 1 || to > plan->steps.count)
            return;
        order_edit(navigator, plan, text_format("edit move %zu %zu", place, to),
                   plan->steps.items[place - 1], to);
    } else if (chosen) {
        const bool inserts = request == REQUEST_INSERT;
        order_edit(navigator, plan,
                   text_format("edit %s %zu %s", inserts ? "insert" : "replace", place, chosen),
                   operator_named(task, chosen), place);
        state->filter[0] = '\0';
    }
}

static bool handle_on_step(Navigator *navigator, ViewState *state, KeyRequest request) {
    PlanPane *plan = &((Build *)state->own)->plan;
    switch (request) {
    case REQUEST_STEP:
    case REQUEST_INSERT:
    case REQUEST_DROP:
    case REQUEST_EARLIER:
    case REQUEST_LATER:
        edit_step(navigator, state, request);
        return true;
    case REQUEST_TYPE_STEP:
        prompt_open(&navigator->prompt, PROMPT_COMMAND,
                    phrase("edit insert %zu ", plan->place).text);
        return true;
    case REQUEST_MOVE_TO:
        prompt_open(&navigator->prompt, PROMPT_COMMAND, phrase("edit move %zu ", plan->place).text);
        return true;
    case REQUEST_FIRST:
    case REQUEST_LAST:
        plan->place = request == REQUEST_FIRST ? 1 : plan->steps.count;
        return true;
    case REQUEST_CANCEL:
        if (*state->filter || schedule_has_orders(navigator->schedule))
            return false;
        plan->place = 0;
        return true;
    default:
        return false;
    }
}

/* ---- On a step that nearly applies ---- */

static bool handle_nearly(Navigator *navigator, ViewState *state, KeyRequest request) {
    const Position *position = navigator->position;
    const char *chosen = chosen_step(navigator, state);
    if (request == REQUEST_NEARLY || (request == REQUEST_CANCEL && !*state->filter)) {
        ((Build *)state->own)->shows_nearly = false;
        return true;
    }
    if (request != REQUEST_REPAIR || !chosen || !position->task)
        return false;
    pager_ask(&navigator->pager,
              command_on_steps("repair --allow", position->task, &position->prefix, chosen));
    return true;
}

/* ---- On the next step ---- */

static void take_step(Navigator *navigator, ViewState *state) {
    const Position *position = navigator->position;
    const char *chosen = chosen_step(navigator, state);
    if (!chosen)
        return;
    navigator_order(navigator,
                    text_format("step %s%s--anyway %s", position->horizon_known ? "--stretch " : "",
                                position->has_time ? "--ends " : "", chosen),
                    "Took step %zu.", position->prefix.count + 1);
    state->filter[0] = '\0';
}

static void take_forced(Navigator *navigator, const json_t *next) {
    size_t ways = 0;
    for (size_t i = 0; i < length_at(next, "rows"); i++)
        ways +=
            strspn(string_at(json_array_get(array_at(next, "rows"), i), "plans"), "123456789") > 0;
    if (ways > 1)
        navigator_say(navigator, INK_NOTICE, "The next step is not forced.");
    else
        navigator_order(navigator, mem_strdup("step --forced"), "Took every step that was forced.");
}

/* It does not wait long for the proof. */
static void finish_shortest(Navigator *navigator) {
    const WorkerJob job = {.line = mem_strdup("finish --stretch"), .impatient = true};
    char *report = text_format("Finished in the shortest way%s.",
                               navigator->position->has_costs ? "; E takes the cheapest" : "");
    schedule_order(navigator->schedule, (UserOrder){job, .report = report});
}

/* False where there is nothing to compare. */
static bool contrast(Navigator *navigator, const ViewState *state) {
    const StepChoices *choices = &((const Build *)state->own)->choices;
    const json_t *row = choices_selected(choices, state);
    const char *rival = row && !is_dead_end(row) ? choices_rival(choices, state) : NULL;
    const size_t step = navigator->position->prefix.count + 1;
    if (rival)
        pager_ask(&navigator->pager, text_format("why %s@%zu rather than %s@%zu",
                                                 string_at(row, "atom"), step, rival, step));
    return rival;
}

static void mark_step(Navigator *navigator, ViewState *state) {
    StepChoices *choices = &((Build *)state->own)->choices;
    const char *chosen = chosen_step(navigator, state);
    const bool marks = chosen && (!choices->marked || strcmp(choices->marked, chosen) != 0);
    free(choices->marked);
    choices->marked = marks ? mem_strdup(chosen) : NULL;
    if (marks)
        navigator_say(navigator, INK_PLAIN, "Marked. On another step, w compares the two.");
}

static void use_steps(Navigator *navigator, const Build *build, KeyRequest request) {
    const Position *position = navigator->position;
    if (true_at(build->next, "can_stop") && position->task)
        (request == REQUEST_WRITE ? navigator_ask_write : navigator_reject)(navigator,
                                                                            &position->prefix);
    else if (request == REQUEST_REJECT && position->prefix.count && position->task)
        pager_ask(&navigator->pager,
                  command_on_steps("repair --disallow", position->task, &position->prefix, ""));
    else
        navigator_say(navigator, INK_NOTICE, "The plan is not finished; e finishes it.");
}

static bool handle_next(Navigator *navigator, ViewState *state, KeyRequest request) {
    Build *build = state->own;
    switch (request) {
    case REQUEST_STEP:
        take_step(navigator, state);
        return true;
    case REQUEST_BACK:
        navigator_order(navigator, mem_strdup("back"), "Took the last step back.");
        return true;
    case REQUEST_FORCED:
        take_forced(navigator, build->next);
        return true;
    case REQUEST_COMPLETE:
        finish_shortest(navigator);
        return true;
    case REQUEST_CHEAPEST:
        navigator_order(navigator, mem_strdup("finish --cheapest"),
                        "Finished in the cheapest way.");
        return true;
    case REQUEST_RANDOM:
        navigator_order(navigator, mem_strdup("finish --random --stretch"), "Finished at random.");
        return true;
    case REQUEST_TYPE_STEP:
        prompt_open(&navigator->prompt, PROMPT_COMMAND, "step ");
        return true;
    case REQUEST_NEARLY:
        build->shows_nearly = true;
        return true;
    case REQUEST_KIND:
        navigator->kind.facts = !navigator->kind.facts;
        return true;
    case REQUEST_SORT:
        choices_sort(&build->choices, state);
        return true;
    case REQUEST_COMPARE:
        mark_step(navigator, state);
        return true;
    case REQUEST_WHY:
        return contrast(navigator, state);
    case REQUEST_REJECT:
    case REQUEST_WRITE:
        use_steps(navigator, build, request);
        return true;
    default:
        return false;
    }
}

bool build_handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    PlanPane *plan = &((Build *)state->own)->plan;
    if (request == REQUEST_LEFT) {
        plan->place = !plan->place ? plan->steps.count : plan->place - (plan->place > 1);
        return true;
    }
    if (request == REQUEST_RIGHT) {
        plan->place = plan->place && plan->place < plan->steps.count ? plan->place + 1 : 0;
        return true;
    }
    return (state->mode == SCOPE_PLAN_STEP ? handle_on_step
            : state->mode == SCOPE_NEARLY  ? handle_nearly
                                           : handle_next)(navigator, state, request);
}
