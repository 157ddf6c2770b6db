/* `max-cost`: the bound on the cost of the plans. */

#include "command/commands.h"
#include "command/opening.h"
#include "task/state.h"

void call_set_max_cost(Call *call) {
    const CostBound *bound = space_known_cost_bound(call->space);
    if (!bound || !bound->query)
        return;
    const Settings *settings = space_settings(call->space);
    Text spec = {0};
    cost_spec_write(settings->max_cost, &spec);
    call_set(call, "max_cost", json_cost(call->task, bound->query->amount));
    call_set(call, "max_cost_spec", json_taken(&spec));
    if (bound->cheapest >= 0)
        call_set(call, "cheapest", json_cost(call->task, cost_value(call->task, bound->cheapest)));
    call_set(call, "length_by_cost", json_boolean(settings_length_by_cost(settings)));
}

void page_max_cost(Page *page, const json_t *result) {
    page_write(page, TONE_STRONG, "%s", string_at(result, "max_cost"));
    if (json_object_get(result, "cheapest"))
        page_write(page, TONE_PLAIN, " (the cheapest plan costs %s)",
                   string_at(result, "cheapest"));
}

static bool loses_no_plan(const Space *space, const Query *bound, uint32_t horizon) {
    const CostBound *now = space_known_cost_bound(space);
    uint32_t current;
    return now && space_known_horizon(space, &current) && horizon >= current &&
           (!bound || (now->query && bound->high >= now->query->high));
}

/* Without a route, "no plans" is an answer like any other. */
static bool check_route(Call *call, const CostBound *bound, uint32_t horizon, Error *error) {
    if (!space_route(call->space)->count || loses_no_plan(call->space, bound->query, horizon))
        return true;
    const PlanScope scope = {horizon, {(const Query *const[]){bound->query}, bound->query != NULL}};
    bool exists;
    const bool done = entries_leave_plan(call->portfolio, scope, space_route(call->space),
                                         call->budget, &exists, error);
    if (!done || exists)
        return done;
    if (!bound->query)
        return FAIL(error, ERROR_REFUSED,
                    "without the bound the horizon is %u, within which the route leaves no plan; "
                    "set a longer one with `horizon` first",
                    horizon);
    return FAIL(error, ERROR_REFUSED,
                "the route leaves no plan with %s, so the bound stays as it was; `cheapest` shows "
                "what the route costs",
                bound->query->text);
}

/* A person at the screen gets a horizon where a script is asked for one. */
static bool find_horizon(Call *call, Settings *settings, const Query *bound, uint32_t *horizon,
                         Error *error) {
    if (settings_horizon(settings, bound, call->portfolio, call->budget, horizon, error))
        return true;
    if (!call->request->on_screen ||
        !horizon_for_endless(call->space, bound, call->budget, &settings->horizon, error))
        return false;
    *horizon = (uint32_t)settings->horizon.amount;
    call_set(call, "endless", json_true());
    return true;
}

static bool change_bound(Call *call, Error *error) {
    Settings settings = *space_settings(call->space);
    CostBound bound;
    uint32_t horizon;
    if (!cost_spec_parse(call->argument, &settings.max_cost, error) ||
        !cost_bound_resolve(call->portfolio, settings.max_cost, call->budget, &bound, error))
        return false;
    if (!find_horizon(call, &settings, bound.query, &horizon, error) ||
        !check_route(call, &bound, horizon, error)) {
        query_free(bound.query);
        return false;
    }
    if (true_at(call->result, "endless"))
        space_set_horizon(call->space, settings.horizon, horizon);
    space_set_max_cost(call->space, settings.max_cost, bound, horizon);
    return true;
}

static bool run_max_cost(Call *call, Error *error) {
    PlanScope scope;
    const bool done = *call->argument ? change_bound(call, error)
                                      : space_open_scope(call->space, call->budget, &scope, error);
    call_set(call, "max_cost", json_null());
    call_set_max_cost(call);
    call_set_route(call);
    return done;
}

static void render_max_cost(const json_t *result, Page *page) {
    if (!true_at(result, "ok"))
        return;
    if (json_is_null(json_object_get(result, "max_cost"))) {
        page_write(page, TONE_PLAIN, "There is no bound on cost.");
    } else {
        page_write(page, TONE_PLAIN, "Plans cost at most ");
        page_max_cost(page, result);
        page_write(page, TONE_PLAIN, ".");
    }
    if (json_object_get(result, "horizon"))
        page_write(page, TONE_PLAIN,
                   true_at(result, "length_by_cost") ? " That makes the horizon %zu."
                                                     : " The horizon is %zu.",
                   number_at(result, "horizon"));
    page_end_line(page);
}

const Command MAX_COST_COMMAND = {
    .name = "max-cost",
    .usage = "[C|+K|xF|none]",
    .summary = "show or change the most that a plan may cost",
    .help =
        "C is a cost, such as 50 or 2/3, +K is K more than the cheapest plan of any length costs, "
        "and xF is F times that. Unless you have set a horizon, the cost alone bounds the length. "
        "The route is kept, and a bound too low for it is refused. See also `help cost`.",
    .example = "max-cost +1\nmax-cost none",
    .argument = ARGUMENT_OTHER,
    .keywords = "none",
    .run = run_max_cost,
    .render = render_max_cost,
    .moves = true,
};
