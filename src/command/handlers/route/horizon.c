/* `horizon`: the most steps that a plan may have, and what is known of the fewest. */
#include "command/commands.h"
#include "command/handlers/explain/commands.h"
#include "command/line.h"
#include "command/session.h"
#include "command/so_far.h"

#include <strings.h>

/* A longer horizon loses no plan, and without a route "no plans" is an answer like any other. */
static bool check_horizon(Call *call, uint32_t steps, Error *error) {
    const PlanScope scope = {steps, space_constraints(call->space)};
    uint32_t current;
    if (!space_route(call->space)->count ||
        (space_known_horizon(call->space, &current) && steps >= current))
        return true;
    bool exists;
    return any_plan_with(call->portfolio, scope, NULL, call->budget, &exists, error) &&
           (exists || refuse_horizon(call, steps, error));
}

static bool change_horizon(Call *call, Error *error) {
    HorizonSpec spec;
    uint32_t steps;
    if (!horizon_parse(call->argument, &spec, error) ||
        !space_resolve(call->space, spec, call->budget, &steps, error) ||
        !check_horizon(call, steps, error))
        return false;
    space_set_horizon(call->space, spec, steps);
    return true;
}

/* The best plan satisfies the route, so the route needs no other check. */
static bool adopt_best(Call *call, const char *margin, Error *error) {
    HorizonSpec spec;
    if (strcasecmp(margin, "again") == 0)
        spec = space_margin(call->space);
    else if (!horizon_parse(*margin ? margin : "+0", &spec, error))
        return false;
    if (spec.kind == HORIZON_FIXED)
        return call_misused(call, error);
    uint32_t length, steps;
    if (!session_best_length(call->session, call->budget, &length, error))
        return false;
    if (length == NO_ID)
        return FAIL(error, ERROR_REFUSED, "there is no plan of any length%s; `why` explains",
                    space_route(call->space)->count        ? " under the route"
                    : space_constraints(call->space).count ? " within the cost bound"
                                                           : "");
    if (!horizon_steps(spec, length, &steps, error) ||
        (steps < length && !check_horizon(call, steps, error)))
        return false;
    session_set_best_horizon(call->session, spec, length, steps);
    return true;
}

static bool narrow_bounds(Call *call, Error *error) {
    if (!call_accept_part(
            call, portfolio_shortest(call->portfolio, (Constraints){0}, call->budget, error),
            error))
        return false;
    call_set(call, "horizon", json_null());
    call_set_bounds(call);
    PlanScope scope;
    bool exact;
    const bool done = call->outcome->unfinished ||
                      space_scope_so_far(call->space, call->budget, &scope, &exact, error);
    /* `best` goes on past the deadline, to the first plan. */
    call->budget = call->request->budget;
    return done;
}

static bool run_horizon(Call *call, Error *error) {
    const char *argument = call->argument;
    const bool best = strncasecmp(argument, "best", strlen("best")) == 0;
    const bool so_far = call->so_far != NULL;
    if (so_far && *argument && !best)
        return FAIL(error, ERROR_INPUT,
                    "--so-far goes with `horizon` alone, or with `horizon best`");
    PlanScope scope;
    const bool done = (!so_far || narrow_bounds(call, error)) &&
                      (best        ? adopt_best(call, skip_blanks(argument + strlen("best")), error)
                       : *argument ? change_horizon(call, error)
                                   : so_far || call_scope(call, &scope, error));
    call_set_route(call);
    call_set_horizon(call);
    return done;
}

static void render_horizon(const json_t *result, Page *page) {
    render_open_horizon(result, page);
    if (!true_at(result, "ok") || json_is_null(json_object_get(result, "horizon")))
        return;
    const size_t horizon = number_at(result, "horizon"),
                 at_least = number_at(result, "shortest_at_least");
    const size_t at_most = number_at(result, "shortest_at_most");
    const bool bounded = json_object_get(result, "shortest_at_most");
    page_write(page, TONE_PLAIN, "The horizon is ");
    page_write(page, TONE_STRONG, "%zu step%s", horizon, plural(horizon));
    if (json_object_get(result, "shortest") || (bounded && at_least == at_most))
        page_line(page, "; the shortest plan has %zu.",
                  bounded ? at_most : number_at(result, "shortest"));
    else if (json_is_false(json_object_get(result, "solvable")))
        page_line(page, "; the task has no plan of any length. `why` explains.");
    else if (bounded && !at_least)
        page_line(page, "; the best plan found has %zu.", at_most);
    else if (bounded)
        page_line(page, "; the best plan found has %zu, and none has fewer than %zu.", at_most,
                  at_least);
    else if (at_least)
        page_line(page, "; no plan has fewer than %zu.", at_least);
    else
        page_line(page, ".");
}

const Command HORIZON_COMMAND = {
    .name = "horizon",
    .usage = "[N|+K|xF|best|auto]",
    .summary = "show or change the most steps that a plan may have",
    .help = "N is a number of steps, +K is K more than the shortest plan has, and xF is F times as "
            "many, rounded down. The route is kept, and a horizon too short for it is refused. "
            "Proving which plan is shortest can take long. `best` takes the best plan known under "
            "the route instead, and may be followed by +K or xF, or by `again` for the margin in "
            "use. --so-far gives bounds on the "
            "shortest length. `auto` is the default: +0, or all that a cost bound allows.",
    .example = "horizon +1\nhorizon x1.5\nhorizon best +2\nhorizon --so-far 1",
    .argument = ARGUMENT_OTHER,
    .keywords = "best|auto",
    .takes = TAKES_SO_FAR,
    .answers_in_part = true,
    .run = run_horizon,
    .render = render_horizon,
    .moves = true,
};
