/* `next`: the steps by which the plan being built can go on. */
#include "command/commands.h"
#include "command/handlers/checking/trace.h"
#include "command/handlers/plans/price.h"
#include "command/so_far.h"

static bool add_counts(Call *call, PlanSet *set, uint32_t step, Error *error) {
    NextSteps next;
    if (!planset_next(set, step, call->budget, &next, error))
        return false;
    json_t *rows = json_array();
    VECTOR_EACH (choice, next.steps)
        json_array_append_new(rows, json_pack("{sososo}", "atom",
                                              json_name(call->task, false, choice->id), "plans",
                                              json_count(choice->plans), "shortest",
                                              json_size(step + choice->steps_left)));
    add_cheapest_to_rows(call, set, step, &next, rows);
    call_set(call, "rows", rows);
    next_steps_free(&next);
    return true;
}

static json_t *json_priced_steps(const Task *task, const OperatorPrices *prices) {
    json_t *rows = json_array();
    size_t counted = 0;
    VECTOR_EACH (priced, prices->rows) {
        json_t *row = json_pack("{so}", "atom", json_name(task, false, priced->id));
        json_set_price(row, BEST_KEYS, task, &priced->price, &prices->whole);
        const NextSteps *counts = prices->counts;
        if (counts && counted < counts->steps.count &&
            counts->steps.items[counted].id == priced->id)
            json_object_set_new(row, "plans", json_count(counts->steps.items[counted++].plans));
        else if (counts)
            json_object_set_new(row, "plans", json_string("0"));
        json_array_append_new(rows, row);
    }
    return rows;
}

static bool price_steps(Call *call, uint32_t step, Error *error) {
    PlanScope current = {.constraints = space_constraints(call->space)};
    if (!space_known_horizon(call->space, &current.horizon) || !space_known_cost_bound(call->space))
        current.horizon = NO_HORIZON;
    Plan prefix = space_prefix(call->space);
    Budget search;
    call_limit_search(call, &search);
    OperatorPrices prices;
    const bool done = portfolio_next_prices(call->portfolio, call_route(call), current, &prefix,
                                            &search, &prices, error);
    call_set(call, "all", json_true());
    call_set(call, "step", json_size(step));
    call_set(call, "can_stop", json_boolean(prices.can_stop));
    json_set_price(call->result, BEST_KEYS, call->task, &prices.whole, NULL);
    call_set(call, "rows", json_priced_steps(call->task, &prices));
    call->generalises = true;
    VECTOR_FREE(prices.rows);
    VECTOR_FREE(prefix);
    return call_end_search(call, &search, done, error);
}

static bool run_next(Call *call, Error *error) {
    const uint32_t step = entries_steps(space_route(call->space)) + 1;
    if (call_flag(call, "--all"))
        return price_steps(call, step, error);
    PlanScope scope;
    bool exact;
    if (!call_scope_so_far(call, &scope, &exact, error))
        return false;
    /* A longer horizon would only say which steps are dead ends, and is not worth a wait. */
    scope.horizon = exact ? scope.horizon : NO_HORIZON;
    Plan prefix = space_prefix(call->space);
    NextOperators next;
    const bool done = call_accept_part(
        call, portfolio_next(call->portfolio, scope, &prefix, call->budget, &next, error), error);
    VECTOR_FREE(prefix);
    call_set(call, "step", json_size(step));
    call_set(call, "atoms", json_names(call->task, false, steps_of(&next.viable)));
    /* With the horizon unknown, so is whether a plan of these steps lies within it. */
    const bool stop_is_open = !exact && next.can_stop;
    call_set(call, "can_stop", stop_is_open ? json_null() : json_boolean(next.can_stop));
    if (call->so_far) {
        call_set(call, "undecided", json_names(call->task, false, steps_of(&next.undecided)));
        call_set(call, "dead_ends", json_names(call->task, false, steps_of(&next.dead_ends)));
    }
    call->outcome->unfinished = next.undecided.count || stop_is_open;
    call->generalises |= !next.viable.count && !next.undecided.count;
    next_operators_free(&next);
    if (!done)
        return false;
    const bool with_counts = !call->so_far || (exact && !call->outcome->unfinished &&
                                               portfolio_counts_at_hand(call->portfolio, scope));
    PlanSet *set =
        with_counts ? portfolio_view_soon(call->portfolio, scope, 2 * EFFORT_MOMENT, call->budget)
                    : NULL;
    return !set || add_counts(call, set, step, error) || error->kind != ERROR_CANCELLED;
}

static void render_choices(const json_t *rows, Page *page) {
    const bool has_costs = json_object_get(json_array_get(rows, 0), "cheapest");
    Table table = {.columns = has_costs ? "rrrl" : "rrl"};
    table_headings(&table, has_costs ? "plans|shortest|cheapest within the horizon|operator"
                                     : "plans|shortest|operator");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        table_cell(&table, "%s", count_phrase(string_at(row, "plans")).text);
        table_cell(&table, "%zu", number_at(row, "shortest"));
        if (has_costs)
            table_cell(&table, "%s", string_at(row, "cheapest"));
        table_cell(&table, "%s", string_at(row, "atom"));
    }
    page_table(page, &table);
}

static void render_steps_headed(const json_t *steps, const char *heading, Page *page) {
    if (json_array_size(steps)) {
        page_line(page, "%s", heading);
        page_list(page, steps);
    }
}

static void render_priced_steps(const json_t *result, Page *page) {
    const json_t *rows = array_at(result, "rows");
    const bool has_costs = has_price(result, "cheapest");
    const bool counted = json_object_get(json_array_get(rows, 0), "plans");
    Table table = {.columns = &"rrrl"[2 - has_costs - counted]};
    table_headings(&table, phrase("shortest|%s%soperator", has_costs ? "cheapest|" : "",
                                  counted ? "current plans|" : "")
                               .text);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const bool is_dead = json_is_null(json_object_get(row, "shortest"));
        table_cell(&table, "%s", is_dead ? "dead end" : price_phrase(row, "shortest", "").text);
        if (has_costs)
            table_cell(&table, "%s", is_dead ? "" : price_phrase(row, "cheapest", "").text);
        if (counted)
            table_cell(&table, "%s", count_phrase(string_at(row, "plans")).text);
        table_cell(&table, "%s", string_at(row, "atom"));
    }
    page_line(page, "Step %zu, and the whole plan of any length that goes on with it:",
              number_at(result, "step"));
    page_table(page, &table);
}

static void render_all(const json_t *result, Page *page) {
    if (length_at(result, "rows"))
        render_priced_steps(result, page);
    else
        page_line(page, "No operator applies as step %zu.", number_at(result, "step"));
    if (true_at(result, "can_stop"))
        page_line(page, "The plan may end here.");
    else if (json_is_null(json_object_get(result, "shortest")))
        page_line(page, "No plan of any length goes on from here under the route. `why` explains.");
    page_open_prices(page, result);
}

static void render_next(const json_t *result, Page *page) {
    if (true_at(result, "all")) {
        render_all(result, page);
        return;
    }
    const json_t *atoms = json_object_get(result, "atoms"), *rows = json_object_get(result, "rows");
    const bool can_stop = true_at(result, "can_stop"), any = json_array_size(atoms);
    if (any)
        page_line(page, "Step %zu can be:", number_at(result, "step"));
    if (any && rows)
        render_choices(rows, page);
    else
        page_list(page, atoms);
    render_steps_headed(json_object_get(result, "undecided"),
                        "Not known yet to lead to a plan:", page);
    render_steps_headed(json_object_get(result, "dead_ends"),
                        "In no current plan (`next --all` has their prices):", page);
    if (can_stop)
        page_line(page, any || is_unfinished(result) ? "The plan may also end here."
                                                     : "The plan is complete: no step can follow.");
    else if (!any && !is_unfinished(result))
        page_no_plan(page);
    render_open_horizon(result, page);
}

const Command NEXT_COMMAND = {
    .name = "next",
    .summary = "list the operators that can be the next step",
    .help =
        "Each is the next step of some current plan. Where the circuit is at hand, it comes with "
        "the "
        "number of those, the length of the shortest and the cost of the cheapest. --so-far also "
        "lists "
        "the other operators that apply. --all looks past the horizon and the cost bound, and so "
        "tells a detour from a dead end.",
    .example = "step (wake-up)\nnext\nnext --all",
    .flags =
        (const Flag[]){{"--all", NULL, "every operator that applies, with its price at any length"},
                       {0}},
    .takes = TAKES_QUESTION,
    .answers_in_part = true,
    .run = run_next,
    .render = render_next,
};
