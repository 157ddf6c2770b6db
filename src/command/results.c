/* What a handler writes: the keys that several results have, and their values. */
#include "base/text/unicode.h"
#include "command/call.h"
#include "task/time/schedule.h"

void call_set(Call *call, const char *key, json_t *value) {
    json_object_set_new(call->result, key, value);
}

void call_drop_answer(Call *call) {
    json_t *bare = json_pack("{sOsOsO*}", "command", json_object_get(call->result, "command"), "ok",
                             json_object_get(call->result, "ok"), "pending",
                             json_object_get(call->result, "pending"));
    json_decref(call->result);
    call->result = bare;
}

void call_set_any_plan(Call *call, bool any_plan) {
    call_set(call, "any_plan", json_boolean(any_plan));
    call->generalises |= !any_plan;
}

void call_set_count(Call *call, const mpz_t count) {
    call_set(call, "count", json_count(count));
    call->outcome->counted_none = !mpz_sgn(count);
    call->generalises |= !mpz_sgn(count);
}

void call_set_engine(Call *call) {
    const Engine answerer = portfolio_take_answerer(call->portfolio);
    if (answerer != ENGINE_AUTO && !json_object_get(call->result, "engine"))
        call_set(call, "engine", json_string(engine_name(answerer)));
}

json_t *json_time(const Task *task, Rational time) {
    Text text = {0};
    time_write(task, time, &text);
    return json_taken(&text);
}

json_t *json_schedule(const Task *task, const Plan *plan) {
    PlanSchedule schedule = plan_schedule(task, plan, true);
    json_t *rows = json_array();
    VECTOR_EACH (action, schedule.actions)
        json_array_append_new(
            rows, json_pack("{sososo*}", "time", json_time(task, action->time), "operator",
                            json_text(task->operators[action->op].name.text), "duration",
                            action->duration ? json_time(task, action->duration) : NULL));
    plan_schedule_free(&schedule);
    return rows;
}

void call_set_schedule(Call *call, const Plan *plan) {
    if (!task_has_time(call->task))
        return;
    call_set(call, "makespan", json_cost(call->task, plan_makespan(call->task, plan)));
    call_set(call, "schedule", json_schedule(call->task, plan));
}

void call_set_plan(Call *call, const Plan *plan) {
    call_set(call, "plan", json_plan(call->task, plan));
    call_set_schedule(call, plan);
}

void call_set_kind(Call *call, AtomKind kind) {
    call_set(call, "kind", json_string(kind.facts ? "facts" : "operators"));
    call_set(call, "timed", json_boolean(kind.timed));
}

static json_t *json_set_aside(const Entries *whole_route) {
    json_t *rows = json_array();
    size_t in_force = 0;
    VECTOR_EACH (entry, *whole_route) {
        in_force += !entry->reason;
        if (!entry->reason)
            continue;
        json_t *step = entry->kind == ENTRY_STEP ? json_size(entry->after.steps + 1) : NULL;
        json_array_append_new(rows, json_pack("{sssososo*so}", "kind", entry_verb(entry->kind),
                                              "argument", json_text(entry->argument), "after",
                                              json_size(in_force), "step", step, "reason",
                                              json_text(entry->reason)));
    }
    return rows;
}

void call_set_route(Call *call) {
    json_t *route = json_array(), *entries = json_array(), *steps = json_array();
    VECTOR_EACH (entry, *space_route(call->space)) {
        json_array_append_new(route, json_text(entry->query->text));
        json_array_append_new(entries, json_pack("{ssso}", "kind", entry_verb(entry->kind),
                                                 "argument", json_text(entry->argument)));
        if (entry->kind == ENTRY_STEP)
            json_array_append_new(steps, json_text(entry->argument));
    }
    call_set(call, "route", route);
    call_set(call, "entries", entries);
    call_set(call, "steps", steps);
    call_set(call, "set_aside", json_set_aside(space_whole_route(call->space)));
    uint32_t horizon;
    if (space_known_horizon(call->space, &horizon))
        call_set(call, "horizon", json_size(horizon));
}

void call_set_bounds(Call *call) {
    const LengthBounds bounds = portfolio_bounds(call->portfolio, (Constraints){0});
    call->generalises |= bounds.at_least == NO_ID;
    if (bounds.at_least == NO_ID)
        call_set(call, "solvable", json_false());
    else
        call_set(call, "shortest_at_least", json_size(bounds.at_least));
    if (bounds.at_most != NO_ID)
        call_set(call, "shortest_at_most", json_size(bounds.at_most));
}

void call_set_horizon(Call *call) {
    uint32_t horizon, best;
    if (!space_known_horizon(call->space, &horizon))
        return;
    call_set(call, "horizon", json_size(horizon));
    const bool provisional = space_provisional(call->space, &best);
    if (provisional) {
        call_set(call, "best_found", json_size(best));
        call_set_bounds(call);
    }
    /* A fixed horizon has not paid for the search, so what is known of it is a matter of chance. */
    const LengthBounds bounds = portfolio_bounds(call->portfolio, (Constraints){0});
    if (bounds.at_least == bounds.at_most &&
        !settings_length_by_cost(space_settings(call->space)) &&
        (provisional || space_settings(call->space)->horizon.kind != HORIZON_FIXED)) {
        call_set(call, "solvable", json_boolean(bounds.at_least != NO_ID));
        call->generalises |= bounds.at_least == NO_ID;
        if (bounds.at_least != NO_ID)
            call_set(call, "shortest", json_size(bounds.at_least));
    }
}

json_t *json_text(const char *string) {
    json_t *value = json_string(string);
    if (value)
        return value;
    char *valid = unicode_safe_lines(string);
    value = json_string(valid);
    free(valid);
    return value;
}

json_t *json_taken(Text *text) {
    json_t *value = json_text(text_string(text));
    text_free(text);
    return value;
}

json_t *json_size(size_t number) {
    return json_integer((json_int_t)number);
}

json_t *json_cost(const Task *task, Rational cost) {
    Text text = {0};
    cost_write(task, cost, &text);
    return json_taken(&text);
}

json_t *json_count(const mpz_t count) {
    char *digits = mpz_get_str(NULL, 10, count);
    json_t *value = json_string(digits);
    free(digits);
    return value;
}

json_t *json_counted(Portfolio *portfolio, PlanScope scope, Budget *budget, Error *error) {
    mpz_t count;
    mpz_init(count);
    json_t *value =
        portfolio_count(portfolio, scope, budget, count, error) ? json_count(count) : NULL;
    mpz_clear(count);
    return value;
}

json_t *json_plan(const Task *task, const Plan *plan) {
    json_t *steps = json_array();
    VECTOR_EACH (id, *plan)
        json_array_append_new(steps, json_text(task->operators[*id].name.text));
    return steps;
}

json_t *json_name(const Task *task, bool fact, uint32_t id) {
    Text text = {0};
    atom_name_write(task, fact, id, &text);
    return json_taken(&text);
}

json_t *json_names(const Task *task, bool facts, IdList ids) {
    json_t *names = json_array();
    VECTOR_EACH (id, ids)
        json_array_append_new(names, json_name(task, facts, *id));
    return names;
}

json_t *json_atom(const Task *task, const AtomRange *range, AtomIndex atom) {
    Text text = {0};
    atom_write(task, range, atom, &text);
    return json_taken(&text);
}
