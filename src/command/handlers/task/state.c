/* `state`: where the plan being built has got to. */
#include "task/state.h"
#include "command/commands.h"
#include "command/inspect.h"
#include "command/render/scene_text.h"
#include "query/trajectory.h"
#include "task/time/event.h"

#include <string.h>

bool replay_prefix(const Call *call, Plan *plan, Error *error) {
    *plan = space_prefix(call->space);
    const size_t length = plan->count;
    free(plan_replay_applicable(call->task, plan));
    if (plan->count == length)
        return true;
    /* A route is kept when its task is edited into having no plan at all. */
    error_set(error, ERROR_INPUT, "step %zu of the route, %s, is not applicable", plan->count + 1,
              call->task->operators[plan->items[plan->count]].name.text);
    VECTOR_FREE(*plan);
    return false;
}

Plan plan_from_names(const Task *task, const json_t *names) {
    Plan plan = {0};
    for (size_t i = 0; i < json_array_size(names); i++)
        VECTOR_PUSH(plan, task_find_operator(task, string_in(names, i)));
    return plan;
}

/* The facts of a state, but for those of `other`, which may be NULL. */
static json_t *json_facts(const Task *task, const Word *state, const Word *other) {
    json_t *facts = json_array();
    BITSET_EACH (fact, state, fact_words(task))
        if ((!other || !bitset_has(other, fact)) && !fact_is_internal(task, (FactId)fact))
            json_array_append_new(facts, json_name(task, true, (FactId)fact));
    return facts;
}

static json_t *json_running(const Task *task, const Word *state) {
    json_t *running = json_array();
    BITSET_EACH (fact, state, fact_words(task))
        if (running_operator(task, (FactId)fact) != NO_ID)
            json_array_append_new(running,
                                  json_name(task, false, running_operator(task, (FactId)fact)));
    return running;
}

static json_t *json_to_come(const Task *task, const Word *state) {
    json_t *events = json_array();
    const Vocabulary *names = task->vocabulary;
    for (uint32_t action = 0; action < names->action_count; action++) {
        const char *past = names->predicates[names->predicate_count + action].name;
        if (names->actions[action].is_timed && !bitset_has(state, task_find_fact(task, past)))
            json_array_append_new(events, json_text(names->actions[action].name));
    }
    return events;
}

static json_t *json_value(const Task *task, Rational value) {
    if (!value)
        return json_null();
    Text text = {0};
    rational_write(task->rationals, value, &text);
    return json_taken(&text);
}

static int compare_fluents(const void *a, const void *b) {
    return strcmp((*(const AtomName *const *)a)->text, (*(const AtomName *const *)b)->text);
}

static json_t *json_values(const Task *task, const Word *now, const Word *before) {
    const AtomName **sorted = NEW_ARRAY(const AtomName *, task->fluent_count);
    uint32_t count = 0;
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        if (!fluent_is_internal(task, fluent))
            sorted[count++] = &task->fluents[fluent];
    qsort(sorted, count, sizeof(const AtomName *), compare_fluents);
    json_t *values = json_array();
    for (uint32_t i = 0; i < count; i++) {
        const size_t word = fact_words(task) + (size_t)(sorted[i] - task->fluents);
        json_array_append_new(
            values, json_pack("{sososo*}", "fluent", json_text(sorted[i]->text), "value",
                              json_value(task, now[word]), "before",
                              now[word] == before[word] ? NULL : json_value(task, before[word])));
    }
    free(sorted);
    return values;
}

json_t *inspect_state(const Task *task, const Plan *plan) {
    Plan taken = *plan;
    Word *states = plan_replay_applicable(task, &taken);
    const Word *now = states + taken.count * state_words(task);
    const Word *before = taken.count ? now - state_words(task) : now;
    json_t *open = json_array(), *reached = json_array();
    for (uint32_t i = 0; i < task->goal_part_count; i++) {
        const GoalPart *part = &task->goal_parts[i];
        json_array_append_new(condition_holds(task, &part->condition, now) ? reached : open,
                              json_text(part->text));
    }
    Constraints constraints = trajectory_queries(task);
    VECTOR_EACH (constraint, constraints)
        if (!query_holds(task, *constraint, &taken))
            json_array_append_new(open, json_text((*constraint)->text));
    trajectory_queries_free(&constraints);
    json_t *result =
        json_pack("{sosososososo}", "steps", json_plan(task, &taken), "facts",
                  json_facts(task, now, NULL), "added", json_facts(task, now, before), "deleted",
                  json_facts(task, before, now), "open_goals", open, "reached_goals", reached);
    if (task_own_fluent_count(task))
        json_object_set_new(result, "values", json_values(task, now, before));
    if (task_has_time(task))
        json_object_update_new(result, json_pack("{soso}", "running", json_running(task, now),
                                                 "to_come", json_to_come(task, now)));
    free(states);
    return result;
}

static bool run_state(Call *call, Error *error) {
    Plan plan;
    if (!replay_prefix(call, &plan, error))
        return false;
    json_object_update_new(call->result, inspect_state(call->task, &plan));
    const bool by_object = !call_flag(call, "--facts");
    const Invariants *invariants =
        by_object ? analysis_invariants(portfolio_analysis(call->portfolio), call->budget, error)
                  : NULL;
    if (invariants) {
        Subjects *subjects = subjects_new(call->task, invariants);
        call_set(call, "scene", inspect_scene(subjects, &plan));
        subjects_free(subjects);
    }
    VECTOR_FREE(plan);
    return (invariants || !by_object) && task_values_fit(call->task, error);
}

static const char *value_at(const json_t *row, const char *key) {
    return json_is_string(json_object_get(row, key)) ? string_at(row, key) : "undefined";
}

/* Lists all values, or those that the last step changed; tells whether there were any. */
static bool page_values(Page *page, const json_t *values, bool changes) {
    bool any = false;
    for (size_t i = 0; i < json_array_size(values); i++) {
        const json_t *row = json_array_get(values, i);
        if (!changes)
            page_line(page, "  %s = %s", string_at(row, "fluent"), value_at(row, "value"));
        else if (json_object_get(row, "before"))
            page_line(page, "  changed %s from %s to %s", string_at(row, "fluent"),
                      value_at(row, "before"), value_at(row, "value"));
        any |= !changes || json_object_get(row, "before");
    }
    return any;
}

static void page_facts(Page *page, const json_t *result) {
    const size_t length = length_at(result, "steps");
    page_list(page, json_object_get(result, "facts"));
    page_values(page, json_object_get(result, "values"), false);
    page_run(page, "running:", array_at(result, "running"));
    if (length)
        page_line(page, "That step");
    page_run(page, "added:", json_object_get(result, "added"));
    page_run(page, "deleted:", json_object_get(result, "deleted"));
    if (!page_values(page, json_object_get(result, "values"), true) && length &&
        !length_at(result, "added") && !length_at(result, "deleted"))
        page_line(page, "  changed nothing.");
    if (length_at(result, "open_goals"))
        page_line(page, "Open goals:");
    page_list(page, array_at(result, "open_goals"));
}

static void render_state(const json_t *result, Page *page) {
    const json_t *steps = array_at(result, "steps"), *scene = json_object_get(result, "scene");
    const size_t length = json_array_size(steps);
    if (length)
        page_line(page, "After step %zu, %s:", length, string_in(steps, length - 1));
    else
        page_line(page, "In the initial state:");
    if (scene)
        page_scene(page, scene, (SceneFrame){.indent = 2});
    else
        page_facts(page, result);
    page_run(page, "timed literals to come:", array_at(result, "to_come"));
    if (!length_at(result, "open_goals")) {
        page_line(
            page,
            !length_at(result, "running") && !length_at(result, "to_come")
                ? "The goal is reached."
                : "The goal holds, but a plan ends only after all that is running or to come.");
    } else if (scene) {
        page_goal_counts(page, scene);
    }
}

const Command STATE_COMMAND = {
    .name = "state",
    .summary = "show the state reached so far, and the open goals",
    .help =
        "Each thing has a row: where it is, what the last step changed, and what the goal wants "
        "of it. Things that stand on each other are drawn as towers. A folded fact holds unless "
        "something is there. Facts that never change are left out.",
    .example = "step (wake-up)\nstate",
    .flags =
        (const Flag[]){{"--facts", NULL, "a plain list of the facts, as PDDL spells them"}, {0}},
    .run = run_state,
    .render = render_state,
};
