/* `state`: where the plan being built has got to. */
#include "task/state.h"
#include "command/commands.h"

#include <string.h>

bool replay_prefix(const Call *call, Plan *plan, Word **states, Error *error) {
    const Task *task = call->task;
    const size_t words = state_words(task);
    *plan = space_prefix(call->space);
    *states = NEW_ARRAY(Word, (plan->count + 1) * words);
    memcpy(*states, task->initial_state, words * sizeof(Word));
    for (size_t i = 0; i < plan->count; i++) {
        const Operator *step = &task->operators[plan->items[i]];
        Word *state = *states + i * words;
        /* A route is kept when its task is edited into having no plan at all. */
        if (!condition_holds(task, &step->precondition, state)) {
            free(*states);
            VECTOR_FREE(*plan);
            return FAIL(error, ERROR_INPUT, "step %zu of the route, %s, is not applicable", i + 1,
                        step->name.text);
        }
        state_apply(task, plan->items[i], state, state + words);
    }
    return true;
}

/* The facts of a state, but for those of `other`, which may be NULL. */
static json_t *json_facts(const Task *task, const Word *state, const Word *other) {
    json_t *facts = json_array();
    BITSET_EACH (fact, state, state_words(task))
        if (!other || !bitset_has(other, fact))
            json_array_append_new(facts, json_text(task->facts[fact].text));
    return facts;
}

static bool run_state(Call *call, Error *error) {
    const Task *task = call->task;
    Plan plan;
    Word *states;
    if (!replay_prefix(call, &plan, &states, error))
        return false;
    const Word *now = states + plan.count * state_words(task);
    const Word *before = plan.count ? now - state_words(task) : now;
    json_t *open = json_array();
    for (uint32_t part = 0; part < task->goal_part_count; part++)
        if (!condition_holds(task, &task->goal_parts[part].condition, now))
            json_array_append_new(open, json_text(task->goal_parts[part].text));
    call_set(call, "steps", json_plan(task, &plan));
    call_set(call, "facts", json_facts(task, now, NULL));
    call_set(call, "added", json_facts(task, now, before));
    call_set(call, "deleted", json_facts(task, before, now));
    call_set(call, "open_goals", open);
    free(states);
    VECTOR_FREE(plan);
    return true;
}

static void render_state(const json_t *result, Page *page) {
    const json_t *steps = json_object_get(result, "steps");
    const json_t *open = json_object_get(result, "open_goals");
    const size_t length = json_array_size(steps);
    if (length)
        page_line(page, "After step %zu, %s:", length,
                  json_string_value(json_array_get(steps, length - 1)));
    else
        page_line(page, "In the initial state:");
    page_list(page, json_object_get(result, "facts"));
    if (length)
        page_line(page, "That step");
    page_run(page, "added:", json_object_get(result, "added"));
    page_run(page, "deleted:", json_object_get(result, "deleted"));
    if (length && !json_array_size(json_object_get(result, "added")) &&
        !json_array_size(json_object_get(result, "deleted")))
        page_line(page, "  changed nothing.");
    page_line(page, json_array_size(open) ? "Open goals:" : "The goal is reached.");
    page_list(page, open);
}

const Command STATE_COMMAND = {
    .name = "state",
    .usage = "",
    .group = GROUP_BUILDING,
    .summary = "show the state reached so far, and the open goals",
    .help = "Facts that never change are left out.",
    .example = "step (wake-up)\nstate",
    .run = run_state,
    .render = render_state,
};
