/* `reach` and `assert invariant`: whether some state has a formula, and whether all have. */
#include "command/handlers/checking/commands.h"

#include "command/handlers/checking/trace.h"

/* Sets the way to a state in which the formula has that value, and `key` to what that shows. */
static bool seek_state(Call *call, const char *text, bool value, const char *key, Error *error) {
    Query *formula;
    if (!query_parse_state(call->task, text, &formula, error))
        return false;
    call_set(call, "formula", json_text(formula->text));
    formula = value ? formula : query_not(formula);
    Budget search;
    call_limit_search(call, &search);
    Way way;
    Engine engine;
    /* Any counterexample settles an assertion, so that does not wait long for the shortest. */
    bool done = reach_state(call->space, formula, value ? 0 : 3 * EFFORT_WAIT, &search, &way,
                            &engine, error);
    if (!value && way.best.exists && error_stopped_short(error)) {
        error_clear(error);
        done = true;
    }
    const bool is_decided = way.best.exists || way.at_least == NO_ID;
    call_set(call, key, is_decided ? json_boolean(way.best.exists == value) : json_null());
    call_set_way(call, &way);
    if (done && engine != ENGINE_AUTO)
        call_set(call, "engine", json_string(engine_name(engine)));
    call->generalises = !way.best.exists;
    existence_free(&way.best);
    query_free(formula);
    return call_end_search(call, &search, done, error);
}

bool check_invariant(Call *call, const char *text, Error *error) {
    return seek_state(call, text, false, "holds", error);
}

static bool run_reach(Call *call, Error *error) {
    return seek_state(call, call->argument, true, "reachable", error);
}

static void render_reach(const json_t *result, Page *page) {
    const json_t *reachable = json_object_get(result, "reachable");
    if (json_is_null(reachable))
        page_line(page, "Undecided: no such state was found, and none is ruled out.");
    else if (json_is_false(reachable))
        page_line(page, "No: no steps lead to such a state, however many.");
    else
        page_line(page, length_at(result, "steps") ? "Yes." : "Yes: the initial state has it.");
    page_way(page, result, "such a state");
    page_trace_advice(page, result);
}

const Command REACH_COMMAND = {
    .name = "reach",
    .usage = "FORMULA",
    .summary = "say whether steps can lead to such a state, and show a shortest way",
    .help =
        "The formula is about the facts and values of one state, and may be a PDDL condition. All "
        "states that steps can reach count, also those that are on no plan. The horizon, the route "
        "and trajectory constraints play no part. `assert invariant` asks the opposite.",
    .example = "reach (at-aaai) & !(ready)\nreach (and (ready) (not (at-aaai)))",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_SO_FAR,
    .answers_in_part = true,
    .run = run_reach,
    .render = render_reach,
};
