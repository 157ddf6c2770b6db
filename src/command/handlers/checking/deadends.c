/* `deadends`: the states from which the goal can no longer be reached. */
#include "command/handlers/checking/commands.h"

#include "command/handlers/checking/trace.h"
#include "explain/states/dead_ends.h"

static bool run_deadends(Call *call, Error *error) {
    Budget search;
    call_limit_search(call, &search);
    DeadEndReport found;
    const bool done = dead_ends_find(call->space, &search, &found, error);
    call_set(call, "exists",
             done || found.way.best.exists ? json_boolean(found.way.best.exists) : json_null());
    call_set_way(call, &found.way);
    call_set(call, "atoms", json_names(call->task, false, steps_of(&found.fatal)));
    if (call->so_far || !done)
        call_set(call, "undecided", json_names(call->task, false, steps_of(&found.undecided)));
    dead_end_report_free(&found);
    return call_end_search(call, &search, done, error);
}

static void render_deadends(const json_t *result, Page *page) {
    const json_t *exists = json_object_get(result, "exists");
    const size_t fatal = length_at(result, "atoms"), undecided = length_at(result, "undecided");
    if (json_is_null(exists))
        page_line(page, "Undecided: no dead end was found, and none is ruled out.");
    else if (json_is_false(exists))
        page_line(page, "No dead end: whatever steps are taken, the goal can still be reached.");
    else if (!length_at(result, "steps"))
        page_line(page, "The initial state is a dead end: the task has no plan. `why` explains.");
    page_way(page, result, "a dead end");
    if (fatal)
        page_line(page, "%zu operator%s can lose the goal for good:", fatal, plural(fatal));
    /* A part may be long, and is no listing to work from. */
    if (undecided)
        page_run(page, "", array_at(result, "atoms"));
    else
        page_list(page, array_at(result, "atoms"));
    if (undecided)
        page_line(page, "For %zu %soperator%s it is undecided whether %s can lose the goal.",
                  undecided, fatal ? "more " : "", plural(undecided),
                  undecided == 1 ? "it" : "they");
    page_trace_advice(page, result);
}

const Command DEADENDS_COMMAND = {
    .name = "deadends",
    .summary = "show how the goal can be lost for good, and by which operators",
    .help =
        "A dead end is a state that steps can reach, and from which no steps lead to the goal. It "
        "gives a shortest way to one, and the operators that lead into one from a state that is "
        "none. The horizon, the route and trajectory constraints play no part.",
    .takes = TAKES_SO_FAR,
    .answers_in_part = true,
    .generalises = true,
    .run = run_deadends,
    .render = render_deadends,
};
