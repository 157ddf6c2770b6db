/* The command that shows what each step of a plan is for. */

#include "explain/plans/links.h"
#include "command/commands.h"
#include "command/handlers/explain/replayed.h"
#include "task/time/event.h"
#include "task/time/schedule.h"

static json_t *json_link(const Task *task, const CausalLink *link) {
    Text fact = {0};
    text_printf(&fact, link->negated ? "(not %s)" : "%s", task->facts[link->fact].text);
    return json_pack("{sososo}", "from", json_size(link->from), "to", json_size(link->to), "fact",
                     json_taken(&fact));
}

static json_t *json_pair(size_t first, size_t second) {
    return json_pack("[oo]", json_size(first), json_size(second));
}

static bool changes_own_fluent(const Task *task, const Operator *op) {
    for (uint32_t i = 0; i < op->update_count; i++)
        if (!fluent_is_internal(task, op->updates[i].fluent))
            return true;
    return false;
}

/* Even independent events cannot come in any order, since a long action does not fit within a short
 * one. So the orderings that were found become `dependencies`, and `orderings` keep the sequence.
 */
static void set_times(Call *call, const Plan *steps) {
    PlanSchedule schedule = plan_schedule(call->task, steps, false);
    json_t *spans = json_array(), *chain = json_array();
    VECTOR_EACH (action, schedule.actions)
        if (action->end > action->step)
            json_array_append_new(spans, json_pair(action->step, action->end));
    for (size_t step = 1; step < steps->count; step++)
        json_array_append_new(chain, json_pair(step, step + 1));
    call_set(call, "spans", spans);
    call_set(call, "dependencies", json_incref(json_object_get(call->result, "orderings")));
    call_set(call, "orderings", chain);
    plan_schedule_free(&schedule);
}

static bool set_links(Call *call, const Plan *steps, Error *error) {
    Deordering found;
    const bool done = deorder(call->task, steps, call->budget, &found, error);
    json_t *links = json_array(), *orderings = json_array(), *stages = json_array();
    VECTOR_EACH (link, found.links)
        json_array_append_new(links, json_link(call->task, link));
    VECTOR_EACH (pair, found.orderings)
        json_array_append_new(orderings, json_pair(pair->from, pair->to));
    VECTOR_EACH (stage, found.stages)
        json_array_append_new(stages, json_size(*stage));
    json_t *numeric = json_array();
    for (size_t i = 0; i < steps->count; i++)
        if (changes_own_fluent(call->task, &call->task->operators[steps->items[i]]))
            json_array_append_new(numeric, json_size(i + 1));
    call_set(call, "plan", json_plan(call->task, steps));
    call_set(call, "numeric_steps", numeric);
    call_set(call, "links", links);
    call_set(call, "orderings", orderings);
    call_set(call, "stages", stages);
    call_set(call, "complete", json_boolean(found.is_plan));
    if (task_has_zone(call->task))
        set_times(call, steps);
    deordering_free(&found);
    return done;
}

static bool fail_at_step(Call *call, const PlanFile *file, const Replay *replay, Error *error) {
    const PlanStep *step = &file->steps.items[replay->failed_step - 1];
    call_set(call, "failed_step", json_size(replay->failed_step));
    Text message = {0};
    place_write(step->place, &message);
    text_printf(&message, ": step %u, %s, cannot be taken", replay->failed_step, step->text);
    VECTOR_EACH (missing, replay->missing) {
        char *sentence = missing_sentence(call->task, missing);
        text_printf(&message, "\n  %s", sentence);
        free(sentence);
    }
    error_set(error, ERROR_REFUSED, "%s", text_string(&message));
    text_free(&message);
    return false;
}

bool call_steps_to_show(Call *call, Plan *steps, Error *error) {
    if (!*call->argument)
        return replay_prefix(call, steps, error);
    *steps = (Plan){0};
    Inquiry inquiry;
    if (!call_inquiry(call, &inquiry, error))
        return false;
    PlanFile file;
    bool done = call_read_plan(call->task, "the steps", call->argument, &file, error);
    if (done) {
        Replay replay;
        if ((done = replay_file(&inquiry, &file, &replay, error))) {
            done = replay.failed_step ? fail_at_step(call, &file, &replay, error)
                                      : replay_fit(&inquiry, &replay, error) &&
                                            replay_is_in_space(&file, &replay, error);
            plan_set(steps, replay_steps(&replay));
            replay_free(&replay);
        }
        plan_file_free(&file);
    }
    inquiry_free(&inquiry);
    return done;
}

static bool run_links(Call *call, Error *error) {
    Plan steps;
    const bool done = call_steps_to_show(call, &steps, error) && set_links(call, &steps, error);
    VECTOR_FREE(steps);
    return done;
}

static size_t integer_in(const json_t *array, size_t index) {
    return (size_t)json_integer_value(json_array_get(array, index));
}

/* A line for each later step that this one supplies. False if there is none. */
static bool render_supplies(const json_t *result, size_t step, Page *page) {
    const json_t *links = json_object_get(result, "links");
    const size_t goal = length_at(result, "plan") + 1;
    Text facts = {0};
    bool any = false;
    for (size_t i = 0; i < json_array_size(links); i++) {
        const json_t *link = json_array_get(links, i);
        const size_t user = number_at(link, "to");
        if (number_at(link, "from") == step)
            text_printf(&facts, " %s", string_at(link, "fact"));
        if (!facts.count || number_at(json_array_get(links, i + 1), "to") == user)
            continue;
        if (user == goal)
            page_paragraph(page, 6, "for the goal:%s", text_string(&facts));
        else
            page_paragraph(page, 6, "for step %zu:%s", user, text_string(&facts));
        text_free(&facts);
        any = true;
    }
    return any;
}

static void render_links(const json_t *result, Page *page) {
    size_t numeric = 0, span = 0;
    const json_t *spans = json_object_get(result, "spans");
    const json_t *plan = json_object_get(result, "plan");
    const json_t *orderings = json_object_get(result, spans ? "dependencies" : "orderings");
    if (!true_at(result, "ok"))
        return;
    if (!json_array_size(plan) && !true_at(result, "complete")) {
        page_line(page,
                  "There is no step yet. Build a plan with `step` or `finish`, or give a file.");
        return;
    }
    for (size_t step = 1, pair = 0; step <= json_array_size(plan); step++) {
        page_write(page, TONE_FAINT, "%3zu ", step);
        page_write(page, TONE_STRONG, "%s", string_in(plan, step - 1));
        for (const char *lead = "  after"; integer_in(json_array_get(orderings, pair), 1) == step;
             lead = ",")
            page_write(page, TONE_FAINT, "%s %zu", lead,
                       integer_in(json_array_get(orderings, pair++), 0));
        page_end_line(page);
        bool supplies = render_supplies(result, step, page);
        if (integer_in(json_array_get(spans, span), 0) == step) {
            page_paragraph(page, 6, "ends at step %zu",
                           integer_in(json_array_get(spans, span++), 1));
            supplies = true;
        }
        if (integer_in(json_object_get(result, "numeric_steps"), numeric) == step) {
            page_paragraph(page, 6, "changes numeric values");
            numeric++;
        } else if (!supplies)
            page_paragraph(page, 6, "supplies no fact%s",
                           true_at(result, "complete") ? "" : " yet");
    }
    page_paragraph(page, 0, "%s%s.",
                   true_at(result, "complete") ? "Any order that keeps each `after` is a plan too"
                                               : "As they stand, these steps are not a plan. Any "
                                                 "order that keeps each `after` gets as far",
                   spans ? ", if the durations and time windows leave times for it" : "");
}

const Command LINKS_COMMAND = {
    .name = "links",
    .usage = "[FILE]",
    .summary = "show what each step is for, and which must come first",
    .help = "It takes a plan file, steps written in place of the file, or else the steps built so "
            "far. A causal link says which step supplies a fact that a later step or the goal "
            "needs. Steps that no chain of `after` joins are independent.",
    .example = "links (wake-up) (get-ready) (go-to-aaai) (give-talk)",
    .argument = ARGUMENT_FILE,
    .run = run_links,
    .render = render_links,
};
