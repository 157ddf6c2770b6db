/* planscope as a planner: one plan, in the form that the competitions use. */
#include "base/system/file.h"
#include "base/text/unicode.h"
#include "command/commands.h"
#include "command/handlers/explain/simultaneous.h"
#include "task/plan_text.h"

#include <string.h>

static bool refuse_for_no_plan(Call *call, PlanScope scope, Error *error) {
    if (!call_seek_simultaneous(call, scope.constraints, error))
        return false;
    Text limits = {0};
    if (scope.horizon != NO_HORIZON &&
        portfolio_bounds(call->portfolio, (Constraints){0}).at_least != NO_ID)
        text_printf(&limits, " of at most %u step%s", scope.horizon, plural(scope.horizon));
    if (space_settings(call->space)->max_cost.kind != COST_NONE)
        text_append(&limits, " within the cost bound");
    if (space_route(call->space)->count)
        text_append(&limits, " under the route");
    if (call->task->sequential)
        text_append(&limits, " that takes one action at a time");
    call_set(call, "plan", json_null());
    error_set(error, ERROR_REFUSED, "there is no plan%s%s", text_string(&limits),
              json_object_get(call->result, "simultaneous")
                  ? ", but for one with two events at one instant; `why` shows it"
                  : "; `why` explains");
    text_free(&limits);
    return false;
}

/* A NULL path is standard output, where an answer in JSON has the plan anyway. */
static bool deliver(Call *call, const Plan *plan, const char *path, Error *error) {
    const Printer *printer = call->request->printer;
    call_set_plan(call, plan);
    call_set(call, "cost", json_cost(call->task, plan_cost(call->task, plan)));
    Text text = {0};
    plan_write(call->task, plan, &text);
    if (!path && !printer->json) {
        char *safe = unicode_safe_lines(text_string(&text));
        printer->before_output();
        fputs(safe, printer->out);
        free(safe);
    }
    const bool written = !path || file_write(path, text_string(&text), error);
    text_free(&text);
    return written;
}

static bool run_plan_file(Call *call, Error *error) {
    const bool to_file = strcmp(call->argument, "-") != 0;
    const char *path = to_file ? call_output_path(call, call->argument, error) : NULL;
    const bool is_bounded = space_settings(call->space)->horizon.chosen;
    PlanScope scope;
    Existence answer;
    bool shortest;
    if ((to_file && !path) ||
        !(is_bounded ? space_scope : space_open_scope)(call->space, call->budget, &scope, error) ||
        !portfolio_plan(call->portfolio, scope, call->budget, &answer, &shortest, error))
        return false;
    if (answer.exists)
        portfolio_hasten(call->portfolio, scope, call->budget, &answer.plan);
    const bool done = portfolio_values_fit(call->portfolio, error) &&
                      (answer.exists ? deliver(call, &answer.plan, path, error)
                                     : refuse_for_no_plan(call, scope, error));
    existence_free(&answer);
    return done;
}

const Command PLAN_FILE_COMMAND = {
    .name = "plan-file",
    .usage = "FILE",
    .argument = ARGUMENT_FILE,
    .run = run_plan_file,
};
