/* `nearest`: the current plan that is most like some steps. */
#include "portfolio/nearest.h"
#include "command/commands.h"
#include "command/handlers/route/differences.h"
#include "command/so_far.h"
#include "explain/plans/replay.h"
#include "task/time/event.h"

/* Puts the file's events in the place of its steps. */
static bool read_events(const Call *call, const PlanFile *file, Plan *steps, json_t *names,
                        Error *error) {
    Inquiry inquiry = inquiry_new(call->space, call->budget, 0);
    Replay replay;
    bool read = replay_file(&inquiry, file, &replay, error);
    if (read) {
        read = replay_fit(&inquiry, &replay, error);
        steps->count = 0;
        json_array_clear(names);
        VECTOR_EACH (event, replay.events) {
            char *name = plan_event_name(call->task, file, *event);
            VECTOR_PUSH(*steps, operator_is_dropped(call->task, event->op) ? NO_ID : event->op);
            json_array_append_new(names, json_text(name));
            free(name);
        }
        replay_free(&replay);
    }
    inquiry_free(&inquiry);
    return read;
}

/* A well-typed step that is idle, or that grounding removed, is NO_ID. */
static bool read_steps(const Call *call, Plan *steps, json_t *names, Error *error) {
    PlanFile file;
    if (!call_read_plan(call->task, "the steps", call->argument, &file, error))
        return false;
    bool read = true;
    for (size_t i = 0; read && i < file.steps.count; i++) {
        const PlanStep *step = &file.steps.items[i];
        VECTOR_PUSH(*steps, task_find_operator(call->task, step->text));
        json_array_append_new(names, json_text(step->text));
        Query *query = NULL;
        read = VECTOR_LAST(*steps) != NO_ID ||
               query_parse_step(call->task, step->text, 1, &query, error) ||
               plan_step_refuse(step, error->message, error);
        query_free(query);
    }
    if (read && task_has_zone(call->task) && !file.lists_events)
        read = read_events(call, &file, steps, names, error);
    plan_file_free(&file);
    return read;
}

static void set_answer(Call *call, const Plan *steps, const json_t *names, const NearPlan *near) {
    const Plan *plan = &near->found.plan;
    call_set(call, "plan", near->found.exists ? json_plan(call->task, plan) : json_null());
    call_set(call, "distance", near->found.exists ? json_size(near->distance) : json_null());
    call->generalises = !near->found.exists;
    if (!near->found.exists)
        return;
    call_set(call, "cost", json_cost(call->task, plan_cost(call->task, plan)));
    call_set(call, "nearest", json_boolean(near->is_proved));
    Alignment alignment = plans_align(steps_of(steps), steps_of(plan));
    call_set_differences(call, &alignment, names, array_at(call->result, "plan"));
    VECTOR_FREE(alignment);
}

static bool run_nearest(Call *call, Error *error) {
    Plan steps = {0};
    json_t *names = json_array();
    PlanScope scope;
    NearPlan near = {0};
    const Ticks effort = call->so_far ? ENDLESS_EFFORT : call->request->on_screen ? EFFORT_WAIT : 0;
    const bool done = read_steps(call, &steps, names, error) && call_scope(call, &scope, error) &&
                      portfolio_nearest(call->portfolio, scope, sketch_of(&steps), effort,
                                        call->budget, &near, error);
    if (done)
        set_answer(call, &steps, names, &near);
    call->outcome->unfinished = done && !near.is_proved;
    existence_free(&near.found);
    json_decref(names);
    VECTOR_FREE(steps);
    return done;
}

static void render_nearest(const json_t *result, Page *page) {
    const size_t length = length_at(result, "plan"), distance = number_at(result, "distance");
    if (json_is_null(json_object_get(result, "plan"))) {
        page_no_plan(page);
    } else if (!distance) {
        page_line(page, "These steps are one of the current plans.");
    } else {
        page_paragraph(page, 0, "%s has %zu step%s, at distance %zu: %s.",
                       true_at(result, "nearest") ? "The nearest plan" : "A near plan", length,
                       plural(length), distance, differences_phrase(result).text);
        page_changed_steps(page, result, "given", "plan");
    }
    if (json_is_false(json_object_get(result, "nearest")))
        page_line(page, "It is not proved nearest: the plans could not all be compared in time.");
}

const Command NEAREST_COMMAND = {
    .name = "nearest",
    .usage = "PLAN",
    .summary = "find the current plan that is most like a plan file, or some steps",
    .help = "The distance is the number of steps inserted (+) and deleted (-), so a step that "
            "moved (~) counts twice. The given steps need not apply. Only what changed is shown; "
            "--json has the whole plan. With --so-far it settles for a near plan.",
    .example = "nearest (wake-up) (sleep) (give-talk)",
    .argument = ARGUMENT_FILE,
    .takes = TAKES_QUESTION,
    .answers_in_part = true,
    .run = run_nearest,
    .render = render_nearest,
};
