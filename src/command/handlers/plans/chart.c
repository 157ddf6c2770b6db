/* `chart`: a plan over time. */
#include "base/text/unicode.h"
#include "command/commands.h"
#include "command/render/lanes.h"
#include "explain/plans/gantt.h"
#include "task/state.h"
#include "task/time/event.h"

static json_t *json_lanes(const Task *task, const Gantt *gantt, json_t *path) {
    json_t *lanes = json_array();
    VECTOR_EACH (name, gantt->lanes)
        json_array_append_new(lanes, json_pack("{sos[]}", "name", json_text(*name), "bars"));
    for (size_t i = 0; i < gantt->schedule.actions.count; i++) {
        const ScheduledAction *action = &gantt->schedule.actions.items[i];
        const char *name = task->operators[action->op].name.text;
        json_array_append_new(
            json_object_get(json_array_get(lanes, gantt->lane_of.items[i]), "bars"),
            json_pack("{sososososo*sb}", "operator", json_text(name), "step",
                      json_size(action->step), "end",
                      action->end ? json_size(action->end) : json_null(), "time",
                      json_cost(task, action->time), "duration",
                      action->duration ? json_cost(task, action->duration) : NULL, "critical",
                      bitset_has(gantt->critical, i)));
        if (bitset_has(gantt->critical, i))
            json_array_append_new(path, json_text(name));
    }
    return lanes;
}

static void add_changes(const Task *task, IdList facts, const char *sign, json_t *changes) {
    VECTOR_EACH (fact, facts)
        if (!fact_is_internal(task, *fact))
            json_array_append_new(changes, json_sprintf("%s%s", sign, task->facts[*fact].text));
}

/* Also those that are still to come. */
static json_t *json_timed(const Task *task, const Plan *steps) {
    IdVector events = timed_events(task);
    json_t *rows = json_array();
    size_t taken = 0;
    VECTOR_EACH (id, events) {
        const Operator *op = &task->operators[*id];
        json_t *changes = json_array();
        add_changes(task, op->adds, "+", changes);
        add_changes(task, op->deletes, "-", changes);
        while (taken < steps->count && steps->items[taken] != *id)
            taken++;
        json_array_append_new(
            rows, json_pack("{sososo}", "time", json_cost(task, op->event->left->number), "step",
                            taken < steps->count ? json_size(taken + 1) : json_null(), "changes",
                            changes));
    }
    VECTOR_FREE(events);
    return rows;
}

static bool set_chart(Call *call, const Plan *steps, Error *error) {
    const Task *task = call->task;
    const Invariants *invariants =
        analysis_invariants(portfolio_analysis(call->portfolio), call->budget, error);
    if (!invariants)
        return false;
    if (!plan_makespan(task, steps))
        return FAIL(error, ERROR_REFUSED, "these steps have no schedule; `check` says why");
    Gantt gantt = gantt_new(task, invariants, steps);
    Word *states = plan_states(task, steps);
    json_t *path = json_array();
    call_set(call, "plan", json_plan(task, steps));
    call_set(call, "complete",
             json_boolean(
                 condition_holds(task, &task->goal, states + steps->count * state_words(task))));
    call_set(call, "makespan", json_cost(task, gantt.finish));
    call_set(call, "lanes", json_lanes(task, &gantt, path));
    call_set(call, "timed", json_timed(task, steps));
    call_set(call, "critical_path", path);
    free(states);
    gantt_free(&gantt);
    return true;
}

static bool run_chart(Call *call, Error *error) {
    if (!task_has_time(call->task))
        return FAIL(error, ERROR_INPUT,
                    "a chart over time needs durative actions or timed literals; `links` shows "
                    "which steps could be taken side by side");
    Plan steps;
    const bool done = call_steps_to_show(call, &steps, error) && set_chart(call, &steps, error);
    VECTOR_FREE(steps);
    return done;
}

static void render_chart(const json_t *result, Page *page) {
    if (!length_at(result, "plan")) {
        page_line(
            page,
            "No step is taken yet. `finish` takes those of a plan, and `chart FILE` reads one.");
        return;
    }
    LaneLayout layout = lanes_lay_out(result, page->style.width, page->style.unicode);
    const ChartPiece *piece = layout.pieces.items;
    for (size_t row = 0; row < layout.rows; row++, page_end_line(page))
        for (size_t column = 0;
             piece < layout.pieces.items + layout.pieces.count && piece->row == row; piece++) {
            page_write(page,
                       piece->role == PIECE_CRITICAL ? TONE_STRONG
                       : piece->role >= PIECE_TIMED  ? TONE_FAINT
                                                     : TONE_PLAIN,
                       "%*s%s", (int)(piece->column - column), "", piece->text);
            column = piece->column + unicode_columns(piece->text);
        }
    lanes_free(&layout);
    page_line(page,
              true_at(result, "complete") ? "The makespan is %s."
                                          : "A plan that begins so has a makespan of %s at least.",
              string_at(result, "makespan"));
    page_run(page, "critical path:", array_at(result, "critical_path"));
}

const Command CHART_COMMAND = {
    .name = "chart",
    .usage = "[PLAN]",
    .summary = "draw a plan over time, with a lane for each agent or resource",
    .help =
        "It takes a plan file, steps written in its place, or else the steps built so far. Each "
        "action stands as early as the order of the events allows. The heavy bars are a "
        "critical path: their durations add up to the makespan, with any wait for timed literals.",
    .example = "chart plan.txt",
    .argument = ARGUMENT_FILE,
    .run = run_chart,
    .render = render_chart,
};
