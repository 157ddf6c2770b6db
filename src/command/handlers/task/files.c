/* Commands that write and read files. */
#include "base/system/file.h"
#include "command/commands.h"
#include "command/handlers/explain/results.h"
#include "command/handlers/route/change.h"
#include "command/handlers/task/solvability.h"
#include "command/session.h"
#include "query/trajectory.h"
#include "task/plan_text.h"
#include "task/state.h"

/* ---- save, write ---- */

static bool run_save(Call *call, Error *error) {
    const char *path = call_output_path(call, call->argument, error);
    return path && space_save(call->space, path, error);
}

static void render_save(const json_t *result, Page *page) {
    page_line(page, "Saved to %s.", string_at(result, "file"));
}

const Command SAVE_COMMAND = {
    .name = "save",
    .usage = "FILE",
    .summary = "save the task's paths, the settings and the route",
    .help = "`load FILE` and `planscope --resume FILE` bring them back, also after the file has "
            "been moved together with the task.",
    .argument = ARGUMENT_FILE,
    .run = run_save,
    .render = render_save,
};

static bool reaches_goal(const Task *task, const Plan *plan) {
    Word *states = plan_states(task, plan);
    bool reached = condition_holds(task, &task->goal, states + plan->count * state_words(task));
    Constraints constraints = trajectory_queries(task);
    VECTOR_EACH (constraint, constraints)
        reached = reached && query_holds(task, *constraint, plan);
    trajectory_queries_free(&constraints);
    free(states);
    return reached;
}

static bool run_write(Call *call, Error *error) {
    const char *path = call_output_path(call, call->argument, error);
    Plan plan;
    if (!path || !replay_prefix(call, &plan, error))
        return false;
    const bool reached = reaches_goal(call->task, &plan);
    call_set_plan(call, &plan);
    call_set(call, "goal_reached", json_boolean(reached));
    Text text = {0};
    plan_write(call->task, &plan, &text);
    const bool written = plan.count || reached || !file_has_content(path)
                             ? file_write(path, text_string(&text), error)
                             : FAIL(error, ERROR_INPUT,
                                    "no step has been taken, so %s is left as it is; `step` and "
                                    "`finish` build a plan",
                                    path);
    text_free(&text);
    VECTOR_FREE(plan);
    return written;
}

static void render_write(const json_t *result, Page *page) {
    const size_t length = length_at(result, "plan");
    page_line(page, "Wrote %zu step%s to %s.%s", length, plural(length), string_at(result, "file"),
              true_at(result, "goal_reached") ? "" : " The goal is not reached yet.");
}

const Command WRITE_COMMAND = {
    .name = "write",
    .usage = "FILE",
    .summary = "write the plan being built as a plan file",
    .argument = ARGUMENT_FILE,
    .run = run_write,
    .render = render_write,
};

/* ---- load, reload ---- */

/* Frees the carryover. */
static void set_carryover(Call *call, Carryover *carryover) {
    call->outcome->reread = true;
    json_t *dropped = json_array();
    VECTOR_EACH (lost, carryover->dropped) {
        char *entry = entry_command(lost);
        json_array_append_new(dropped, json_pack("{soso}", "entry", json_text(entry), "reason",
                                                 json_text(lost->reason)));
        free(entry);
    }
    call_set(call, "task_changed", json_boolean(carryover->task_changed));
    call_set(call, "dropped", dropped);
    call_set(call, "restored", json_strings(&carryover->restored));
    carryover_free(carryover);
}

static void replace_space(Call *call, Space *space, Carryover *carryover) {
    session_replace(call->session, space);
    call->space = space;
    call->task = space_task(space);
    call->portfolio = space_portfolio(space);
    call->outcome->changed = true;
    set_carryover(call, carryover);
    call_set(call, "warnings", json_text(text_string(&space_loaded(space)->warnings)));
}

static void render_carryover(const json_t *result, Page *page) {
    page_lines(page, 0, string_at(result, "warnings"));
    const size_t dropped = length_at(result, "dropped");
    if (dropped) {
        page_write(page, TONE_BAD, "Set aside");
        page_line(page, ": %zu %s.", dropped,
                  dropped == 1 ? "entry that no longer fits" : "entries that no longer fit");
    }
    const json_t *restored = json_object_get(result, "restored");
    if (json_array_size(restored)) {
        page_write(page, TONE_GOOD, "Back in the route");
        page_line(page, ":");
        page_list(page, restored);
    }
    if (length_at(result, "entries") || length_at(result, "set_aside"))
        page_route(page, result);
}

static bool run_load(Call *call, Error *error) {
    const Settings settings = settings_for_loading(*space_settings(call->space));
    char *path = call_path(call->argument);
    Space *space;
    Carryover carryover = {0};
    const bool loaded =
        space_resume(path, call->space, &settings, call->budget, &space, &carryover, error);
    if (loaded) {
        call_set(call, "file", json_text(path));
        replace_space(call, space, &carryover);
        call_set_route(call);
    }
    free(path);
    return loaded;
}

static void render_load(const json_t *result, Page *page) {
    page_line(page, "Loaded %s.%s", string_at(result, "file"),
              true_at(result, "task_changed") ? " The task has changed since it was saved." : "");
    render_carryover(result, page);
}

const Command LOAD_COMMAND = {
    .name = "load",
    .usage = "FILE",
    .summary = "go on from a saved route",
    .help = "If the task has changed since, it says so and sets aside what no longer fits.",
    .argument = ARGUMENT_FILE,
    .run = run_load,
    .render = render_load,
    .moves = true,
};

static void replace_and_compare(Call *call, Space *space, Carryover *carryover) {
    const Ticks effort = call->request->impatient ? EFFORT_MOMENT : EFFORT_WAIT;
    call_set(call, "before", json_solvability(call, effort));
    Snapshot before = snapshot_take(call->space, call->budget, effort, true);
    call_set(call, "after", json_null()); /* keeps its place at the head of the answer */
    replace_space(call, space, carryover);
    call_set(call, "after", json_solvability(call, effort));
    call->generalises = true;
    Snapshot after = snapshot_take(call->space, call->budget, effort, true);
    call_set(call, "change", change_between(&before, &after));
    snapshot_free(&before);
    snapshot_free(&after);
}

static bool run_reload(Call *call, Error *error) {
    Space *space;
    Carryover carryover = {0};
    const Settings *settings = space_settings(call->space);
    if (!space_reopen(call->space, settings->first_path, settings->second_path, call->budget,
                      &space, &carryover, error))
        return error->kind == ERROR_INPUT
                   ? FAIL(error, ERROR_INPUT, "%s\nThe old task is kept.", error->message)
                   : false;
    if (!carryover.task_changed) {
        space_free(space);
        carryover_free(&carryover);
        if (!space_retry(call->space, call->budget, &carryover, error))
            return false;
        set_carryover(call, &carryover);
    } else {
        replace_and_compare(call, space, &carryover);
    }
    call_set_route(call);
    return true;
}

static void render_reload(const json_t *result, Page *page) {
    if (!true_at(result, "task_changed")) {
        page_line(page, "The files have not changed.");
        if (length_at(result, "restored") || length_at(result, "set_aside"))
            render_carryover(result, page);
        return;
    }
    char *headline = solvability_headline(result, page->style.unicode);
    page_paragraph(page, 0, "Reloaded. %s", headline);
    free(headline);
    render_carryover(result, page);
    const char *route = length_at(result, "entries") ? ", under the route" : "";
    if (json_object_get(result, "horizon"))
        page_line(page, "At horizon %zu%s:", number_at(result, "horizon"), route);
    else
        page_line(page, "Within the horizon%s:", route);
}

const Command RELOAD_COMMAND = {
    .name = "reload",
    .summary = "read the edited task again, and show what changed",
    .help = "It says first whether the task has a plan, its shortest length and its cheapest cost, "
            "before and after, as far as they are soon proved. "
            "Route entries that no longer fit are set aside, and those that fit again come back. "
            "If the files no longer parse, the errors are shown and the old task is kept.",
    .run = run_reload,
    .render = render_reload,
    .moves = true,
};
