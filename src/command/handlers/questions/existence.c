/* Commands that ask whether some plan is so, and show one. They need no counting. */
#include "command/commands.h"
#include "command/handlers/explain/simultaneous.h"
#include "command/so_far.h"

#include <string.h>

/* ---- status ---- */

static bool run_status(Call *call, Error *error) {
    Query *query;
    if (!query_parse(call->task, call->argument, &query, error))
        return false;
    call_set(call, "atom", json_text(query->text));
    PlanScope scope;
    bool with, without = false;
    bool done = call_scope(call, &scope, error) &&
                any_plan_with(call->portfolio, scope, query, call->budget, &with, error);
    if (done && with) {
        query = query_not(query);
        done = call_accept_part(
            call, any_plan_with(call->portfolio, scope, query, call->budget, &without, error),
            error);
    }
    query_free(query);
    if (done && call->outcome->unfinished)
        call_set(call, "brave", json_true());
    else if (done)
        call_set(call, "status", json_string(!with ? "never" : without ? "facet" : "landmark"));
    call->generalises = !without && !call->outcome->unfinished;
    return done;
}

static void render_status(const json_t *result, Page *page) {
    const char *status = string_at(result, "status");
    if (is_unfinished(result)) {
        page_line(page, "%s is in some plan. Whether it is in all is undecided.",
                  string_at(result, "atom"));
        return;
    }
    page_write(page, TONE_STRONG, "%s", status);
    page_line(page, ": %s is in %s", string_at(result, "atom"),
              strcmp(status, "never") == 0   ? "no plan"
              : strcmp(status, "facet") == 0 ? "some plans but not all"
                                             : "every plan");
}

const Command STATUS_COMMAND = {
    .name = "status",
    .usage = "ATOM",
    .summary = "say whether it is a landmark, a facet or never",
    .help = "Any query may stand for the atom. `why` gives the reason.",
    .example = "status (sleep)\nstatus (ready)@end",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_QUESTION,
    .run = run_status,
    .render = render_status,
};

/* ---- exists ---- */

static bool run_exists(Call *call, Error *error) {
    PlanScope scope;
    Existence answer;
    bool first;
    if (!call_parse_query(call, call->argument, error) || !call_scope(call, &scope, error) ||
        !portfolio_witness(call->portfolio, call_narrow(call, scope), call->budget, &answer, &first,
                           error))
        return false;
    call_set(call, "exists", json_boolean(answer.exists));
    call->generalises = !answer.exists;
    call_set(call, "plan", json_null());
    if (answer.exists)
        call_set_plan(call, &answer.plan);
    if (answer.exists)
        call_set(call, "shortest", json_boolean(first));
    if (answer.exists && call->task->has_costs)
        call_set(call, "cost", json_cost(call->task, plan_cost(call->task, &answer.plan)));
    existence_free(&answer);
    return true;
}

static void render_no_such_plan(const json_t *result, Page *page) {
    const char *query = string_at(result, "query");
    if (*query)
        page_line(page, "No such plan. `why %s` explains.", query);
    else
        page_no_plan(page);
}

static void render_exists(const json_t *result, Page *page) {
    if (true_at(result, "exists"))
        page_found_plan(page,
                        true_at(result, "shortest") ? "Yes. A shortest one" : "Yes. One of them",
                        result, "plan", string_at(result, "cost"));
    else
        render_no_such_plan(result, page);
}

const Command EXISTS_COMMAND = {
    .name = "exists",
    .usage = "[QUERY]",
    .summary = "say whether there is such a plan, and show one",
    .help = "It needs no counting, so it also works where the circuit is out of reach.",
    .example = "exists (get-ready) before (go-to-aaai)",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_QUESTION,
    .run = run_exists,
    .render = render_exists,
};

/* ---- plan ---- */

static bool run_plan(Call *call, Error *error) {
    PlanScope scope;
    const bool has_horizon = space_known_horizon(call->space, &(uint32_t){0});
    if (!call_parse_query(call, call->argument, error) ||
        !(has_horizon ? space_scope : space_open_scope)(call->space, call->budget, &scope, error))
        return false;
    scope = call_narrow(call, scope);
    Existence answer;
    bool shortest;
    if (!portfolio_plan(call->portfolio, scope, call->budget, &answer, &shortest, error))
        return false;
    call_set(call, "plan", json_null());
    if (answer.exists) {
        const size_t length = answer.plan.count;
        portfolio_hasten(call->portfolio, scope, call->budget, &answer.plan);
        shortest &= answer.plan.count == length;
        call_set_plan(call, &answer.plan);
    }
    call_set(call, "cost",
             answer.exists ? json_cost(call->task, plan_cost(call->task, &answer.plan))
                           : json_null());
    call->generalises = !answer.exists;
    call_set(call, "has_costs", json_boolean(call->task->has_costs));
    call_set(call, "shortest", json_boolean(shortest));
    if (answer.exists)
        call_set(call, "shortest_at_least",
                 json_size(portfolio_bounds(call->portfolio, scope.constraints).at_least));
    const bool exists = answer.exists;
    existence_free(&answer);
    return exists || call_seek_simultaneous(call, scope.constraints, error);
}

static void render_plan(const json_t *result, Page *page) {
    const json_t *plan = json_object_get(result, "plan");
    if (json_is_null(plan)) {
        render_no_such_plan(result, page);
        page_simultaneous(page, result);
        return;
    }
    const bool shortest = true_at(result, "shortest");
    page_found_plan(page, shortest ? "A shortest plan" : "The best plan found", result, "plan",
                    true_at(result, "has_costs") ? string_at(result, "cost") : "");
    if (!shortest && number_at(result, "shortest_at_least") > 1)
        page_line(page, "A shorter one may exist, but none with fewer than %zu steps.",
                  number_at(result, "shortest_at_least"));
    else if (!shortest)
        page_line(page, "A shorter one may exist.");
}

const Command PLAN_COMMAND = {
    .name = "plan",
    .usage = "[QUERY]",
    .summary = "show some plan, as soon as one is found",
    .help = "The plan obeys the route. While a horizon such as +0 is not known, it may have any "
            "length. It is the best in hand, so asking again later may give a shorter one.",
    .example = "plan\nplan (get-ready)",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_QUESTION,
    .run = run_plan,
    .render = render_plan,
};
