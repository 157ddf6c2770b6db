/* `state`: where the plan being built has got to. */
#include "task/state.h"
#include "command/commands.h"
#include "command/inspect.h"

#include <string.h>

/* As plan_states, up to the first step that is not applicable, where it cuts the plan off. */
static Word *replay_applicable(const Task *task, Plan *plan) {
    const size_t words = state_words(task);
    Word *states = NEW_ARRAY(Word, (plan->count + 1) * words);
    memcpy(states, task->initial_state, words * sizeof(Word));
    for (size_t i = 0; i < plan->count; i++) {
        Word *state = states + i * words;
        if (condition_holds(task, &task->operators[plan->items[i]].precondition, state))
            state_apply(task, plan->items[i], state, state + words);
        else
            plan->count = i;
    }
    return states;
}

bool replay_prefix(const Call *call, Plan *plan, Word **states, Error *error) {
    *plan = space_prefix(call->space);
    const size_t length = plan->count;
    *states = replay_applicable(call->task, plan);
    if (plan->count == length)
        return true;
    /* A route is kept when its task is edited into having no plan at all. */
    error_set(error, ERROR_INPUT, "step %zu of the route, %s, is not applicable", plan->count + 1,
              call->task->operators[plan->items[plan->count]].name.text);
    free(*states);
    VECTOR_FREE(*plan);
    return false;
}

/* The facts of a state, but for those of `other`, which may be NULL. */
static json_t *json_facts(const Task *task, const Word *state, const Word *other) {
    json_t *facts = json_array();
    BITSET_EACH (fact, state, state_words(task))
        if (!other || !bitset_has(other, fact))
            json_array_append_new(facts, json_text(task->facts[fact].text));
    return facts;
}

json_t *inspect_state(const Task *task, const Plan *plan) {
    Plan taken = *plan;
    Word *states = replay_applicable(task, &taken);
    const Word *now = states + taken.count * state_words(task);
    const Word *before = taken.count ? now - state_words(task) : now;
    json_t *open = json_array(), *reached = json_array();
    for (uint32_t i = 0; i < task->goal_part_count; i++) {
        const GoalPart *part = &task->goal_parts[i];
        json_array_append_new(condition_holds(task, &part->condition, now) ? reached : open,
                              json_text(part->text));
    }
    json_t *result =
        json_pack("{sosososososo}", "steps", json_plan(task, &taken), "facts",
                  json_facts(task, now, NULL), "added", json_facts(task, now, before), "deleted",
                  json_facts(task, before, now), "open_goals", open, "reached_goals", reached);
    free(states);
    return result;
}

static bool run_state(Call *call, Error *error) {
    Plan plan;
    Word *states;
    if (!replay_prefix(call, &plan, &states, error))
        return false;
    json_object_update_new(call->result, inspect_state(call->task, &plan));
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
