#include "command/handlers/task/solvability.h"

#include "command/render/page.h"
#include "task/state.h"

static void set_solvable(json_t *proved, bool solvable) {
    json_object_set_new(proved, "solvable", json_boolean(solvable));
    if (solvable)
        return;
    json_object_set_new(proved, "shortest", json_null());
    json_object_set_new(proved, "cheapest", json_null());
}

bool prove_solvable(const Call *call, Constraints constraints, Budget *budget, json_t *proved,
                    Error *error) {
    if (!portfolio_any_length(call->portfolio, constraints, budget, error))
        return false;
    set_solvable(proved, portfolio_bounds(call->portfolio, constraints).at_most != NO_ID);
    return true;
}

bool prove_shortest(const Call *call, Constraints constraints, Budget *budget, json_t *proved,
                    Error *error) {
    if (!portfolio_shortest(call->portfolio, constraints, budget, error))
        return false;
    const uint32_t length = portfolio_bounds(call->portfolio, constraints).at_most;
    set_solvable(proved, length != NO_ID);
    if (length == NO_ID)
        return true;
    json_object_set_new(proved, "shortest", json_size(length));
    if (!call->task->has_costs)
        json_object_set_new(proved, "cheapest", json_sprintf("%u", length));
    return true;
}

bool prove_cheapest(const Call *call, Constraints constraints, Budget *budget, json_t *proved,
                    Error *error) {
    if (!call->task->has_costs)
        return true;
    Existence best = {0};
    const bool done =
        portfolio_cheapest(call->portfolio, constraints, budget, &best, &(Cost){0}, error);
    if (done)
        set_solvable(proved, best.exists);
    if (done && best.exists)
        json_object_set_new(proved, "cheapest",
                            json_cost(call->task, plan_cost(call->task, &best.plan)));
    existence_free(&best);
    return done;
}

static void prove_solvability(const Call *call, Budget *effort, json_t *proved, Error *error) {
    const Constraints none = {0};
    if (!prove_solvable(call, none, effort, proved, error) || !true_at(proved, "solvable"))
        return;
    Budget part;
    budget_part(&part, effort, call->task->has_costs ? 0.5 : 1);
    prove_shortest(call, none, &part, proved, error);
    error_clear(error);
    portfolio_recover(call->portfolio);
    prove_cheapest(call, none, effort, proved, error);
}

json_t *json_solvability(const Call *call, Ticks effort) {
    json_t *proved = json_object();
    Budget budget;
    budget_extra(&budget, call->budget, effort);
    Error error = {0};
    prove_solvability(call, &budget, proved, &error);
    error_clear(&error);
    /* A value that outgrew its limit beyond the horizon must not spoil the answers within it. */
    portfolio_recover(call->portfolio);
    json_object_set_new(proved, "has_costs", json_boolean(call->task->has_costs));
    return proved;
}

static void write_value(const json_t *value, Text *out) {
    if (json_is_string(value))
        text_append(out, json_string_value(value));
    else
        text_printf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
}

static void write_measure(const json_t *result, const char *key, bool unicode, Text *out) {
    const json_t *before = json_object_get(json_object_get(result, "before"), key);
    const json_t *after = json_object_get(json_object_get(result, "after"), key);
    const bool same = json_equal(before, after);
    if (before && !json_is_null(before) && !same) {
        write_value(before, out);
        text_append(out, unicode ? " → " : " -> ");
    }
    if (after)
        write_value(after, out);
    text_append(out, !after ? "not known yet" : same ? " as before" : "");
}

char *solvability_headline(const json_t *result, bool unicode) {
    const json_t *before = json_object_get(result, "before");
    const json_t *after = json_object_get(result, "after");
    const json_t *was = json_object_get(before, "solvable");
    const json_t *is = json_object_get(after, "solvable");
    if (!is)
        return text_format("Not known yet whether there is a plan%s.",
                           !was                ? ""
                           : json_is_true(was) ? "; before there was one"
                                               : "; before there was none");
    const char *change = !was ? "" : json_equal(was, is) ? "Still " : "Now ";
    Text line = {0};
    text_printf(&line, "%s%s%s", change, *change ? "" : "It is ",
                json_is_true(is) ? "solvable" : "unsolvable");
    if (json_is_true(is)) {
        text_append(&line, ": shortest length ");
        write_measure(result, "shortest", unicode, &line);
    }
    if (json_is_true(is) && (true_at(before, "has_costs") || true_at(after, "has_costs"))) {
        text_append(&line, ", cheapest cost ");
        write_measure(result, "cheapest", unicode, &line);
    }
    if (json_is_false(is) && number_at(before, "shortest"))
        text_printf(&line, ": before, the shortest length was %zu", number_at(before, "shortest"));
    text_append(&line, ".");
    return text_take(&line);
}
