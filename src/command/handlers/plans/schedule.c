/* `schedule`: a plan with each step as early as it can be. */
#include "base/system/file.h"
#include "command/handlers/explain/commands.h"
#include "command/handlers/explain/replayed.h"
#include "query/trajectory.h"
#include "task/plan_text.h"
#include "task/state.h"
#include "task/time/parallel.h"

static bool write_schedule(Call *call, const Plan *plan, Error *error) {
    Text text = {0};
    plan_write(call->task, plan, &text);
    const bool written = file_write(call->storage.path, text_string(&text), error);
    text_free(&text);
    return written;
}

static bool reschedule(Call *call, Inquiry *inquiry, const PlanFile *file, const Replay *replay,
                       Error *error) {
    const Task *task = inquiry->task;
    if (!replay_valid(replay)) {
        call_set_failure(call, file, replay);
        return refuse_invalid_plan(file, replay, error);
    }
    if (!replay_is_in_space(file, replay, error))
        return false;
    Plan plan = plan_in_parallel(task, &replay->plan, 0);
    if (!trajectory_is_kept(task, &plan)) {
        plan_set(&plan, steps_of(&replay->plan));
        call_set(call, "order_kept", json_true());
    }
    call_set_plan(call, &plan);
    call_set(call, "given_makespan", json_cost(task, replay_makespan(task, replay)));
    const bool done =
        task_values_fit(task, error) && (!call->storage.path || write_schedule(call, &plan, error));
    VECTOR_FREE(plan);
    return done;
}

static bool run_schedule(Call *call, Error *error) {
    const char *path = call_flag(call, "--write");
    if (call->task->sequential)
        return FAIL(error, ERROR_INPUT,
                    "there is nothing to schedule: with --sequential no two actions overlap");
    if (!task_has_time(call->task))
        return FAIL(error, ERROR_INPUT,
                    "there is nothing to schedule: this task has no durative actions; `links` "
                    "shows which steps are independent");
    return (!path || call_output_path(call, path, error)) &&
           call_with_replay(call, reschedule, false, error);
}

static void render_schedule(const json_t *result, Page *page) {
    if (json_object_get(result, "causes"))
        page_failure(page, result);
    if (!true_at(result, "ok"))
        return;
    page_schedule_lines(page, 0, result);
    page_line(page, "; makespan = %s, and as given %s", string_at(result, "makespan"),
              string_at(result, "given_makespan"));
    if (true_at(result, "order_kept"))
        page_line(page, "; The events keep their order, for the sake of a trajectory constraint.");
    if (json_object_get(result, "file"))
        page_line(page, "; Written to %s.", string_at(result, "file"));
}

const Command SCHEDULE_COMMAND = {
    .name = "schedule",
    .usage = "FILE",
    .summary = "start each step of a plan file as early as it can",
    .help = "It takes a valid plan, with or without times, and lets each step wait only for those "
            "that it depends on. What it prints is a plan file. Events are a hundredth apart "
            "there, which the makespan leaves out.",
    .example = "schedule sas_plan --write parallel.plan",
    .argument = ARGUMENT_FILE,
    .flags = (const Flag[]){PLAN_FLAG, {"--write", "FILE", "also write it to a file"}, {0}},
    .run = run_schedule,
    .render = render_schedule,
};
