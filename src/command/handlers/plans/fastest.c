/* `fastest`: the plans of least makespan. */
#include "command/commands.h"
#include "command/handlers/plans/plan_sink.h"
#include "command/so_far.h"

bool has_makespans(const Call *call, Error *error) {
    return task_has_time(call->task) ||
           FAIL(error, ERROR_INPUT,
                "a makespan needs durative actions or timed literals, and this task has none; "
                "`cheapest` gives its best plans");
}

/* ---- plans --by-makespan ---- */

/* The least makespan of the scope above `floor`, which may be undefined; undefined if none is. */
static bool next_makespan(Call *call, PlanScope scope, Rational floor, Rational *least,
                          Error *error) {
    Query *slower = floor ? query_makespan(call->task, RELATION_GREATER, floor) : NULL;
    PlanScope rest = scope_with(scope, slower);
    PlanRanking ranking = {.wanted = 1};
    const bool done = portfolio_fastest(call->portfolio, rest, call->budget, &ranking, error);
    *least = ranking.plans.count ? ranking.plans.items->makespan : RATIONAL_UNDEFINED;
    ranking_free(&ranking);
    scope_release(&rest);
    query_free(slower);
    return done;
}

/* Gives the plans of one makespan, but for the first `skip`, which it lowers by their number. */
static bool give_level(PlanSink *sink, PlanScope scope, Rational makespan, mpz_t skip,
                       Error *error) {
    Call *call = sink->call;
    Query *query = query_makespan(call->task, RELATION_EQUAL, makespan);
    PlanScope level = scope_with(scope, query);
    PlanSet *set;
    mpz_t count;
    mpz_init(count);
    const bool done = call_view(call, level, &set, error) &&
                      planset_count(set, call->budget, count, error) &&
                      sink_take_ranked(sink, set, skip, count, error);
    mpz_sub(skip, skip, mpz_cmp(skip, count) < 0 ? skip : count);
    mpz_clear(count);
    scope_release(&level);
    query_free(query);
    return done;
}

/* The circuit orders the plans of each makespan, so that pages of the list fit together. */
bool give_by_makespan(PlanSink *sink, Error *error) {
    Call *call = sink->call;
    PlanScope scope;
    bool done = has_makespans(call, error) && call_scope(call, &scope, error);
    if (!sink->makespans)
        sink->makespans = json_array();
    mpz_t skip;
    mpz_init_set(skip, sink->skipped);
    for (Rational makespan = RATIONAL_UNDEFINED; done && sink_wants_more(sink);) {
        if (!(done = next_makespan(call, scope, makespan, &makespan, error)) || !makespan)
            break;
        done = give_level(sink, scope, makespan, skip, error);
    }
    mpz_clear(skip);
    return done;
}

/* ---- fastest ---- */

static bool rank_plans(Call *call, PlanRanking *ranking, Error *error) {
    const bool is_bounded = space_settings(call->space)->horizon.chosen;
    PlanScope scope;
    if (!(is_bounded ? space_scope : space_open_scope)(call->space, call->budget, &scope, error))
        return false;
    if (is_bounded)
        call_set(call, "horizon", json_size(scope.horizon));
    return call_accept_part(
        call, portfolio_fastest(call->portfolio, scope, call->budget, ranking, error), error);
}

/* Gives those that are proved to be the fastest, and says what is known of the first. */
static bool give_ranked(PlanSink *sink, const PlanRanking *ranking, Error *error) {
    Call *call = sink->call;
    const size_t proved = ranking_proved(ranking, call->task);
    if (!sink->makespans)
        sink->makespans = json_array();
    /* The time that --so-far gave was for the search. */
    call->budget = call->request->budget;
    bool done = sink_begin(sink, error);
    for (size_t i = 0; done && i < proved && sink_wants_more(sink); i++)
        done = sink_take(sink, &ranking->plans.items[i].plan, error);
    call_set(call, "makespan", json_null());
    if (ranking->plans.count) {
        call_set(call, "best", json_plan(call->task, &ranking->plans.items->plan));
        call_set_schedule(call, &ranking->plans.items->plan);
    }
    if (!proved && !ranking->has_all)
        call_set(call, "makespan_at_least",
                 json_cost(call->task,
                           ranking->others_at_least ? ranking->others_at_least : rational_of(0)));
    return done;
}

static bool run_fastest(Call *call, Error *error) {
    if (!has_makespans(call, error))
        return false;
    PlanSink sink;
    bool done = sink_open(&sink, call, 1, error);
    sink.is_silent = sink.wanted == 1;
    PlanRanking ranking = {.wanted = sink.wanted ? sink.wanted : 1};
    done = done && rank_plans(call, &ranking, error) && give_ranked(&sink, &ranking, error);
    call_set_max_cost(call);
    call_set(call, "exhausted", json_boolean(sink_wants_more(&sink) && !call->outcome->unfinished));
    call->generalises = true;
    sink_close(&sink);
    ranking_free(&ranking);
    return done;
}

static void render_makespan_bounds(const json_t *result, Page *page) {
    const char *least = string_at(result, "makespan_at_least");
    if (number_at(result, "given"))
        page_line(page, "These are the fastest, but the search for more is not finished.");
    else if (json_object_get(result, "best"))
        page_line(page, "Not finished: a faster plan may exist, but none with a makespan below %s.",
                  least);
    else if (*least)
        page_line(page, "Not finished: no plan has been found, and none has a makespan below %s.",
                  least);
    else
        page_line(page, "Not finished. Asking again goes on from there.");
}

static void render_fastest(const json_t *result, Page *page) {
    const size_t given = number_at(result, "given"), horizon = number_at(result, "horizon");
    const bool exhausted = true_at(result, "exhausted");
    if (given > 1 || json_object_get(result, "folder"))
        page_given_plans(page, result);
    if (json_object_get(result, "best"))
        page_found_plan(page,
                        given > 1                                      ? "Plan 1 over time"
                        : json_object_get(result, "makespan_at_least") ? "The fastest plan found"
                                                                       : "A fastest plan",
                        result, "best", "");
    if (json_object_get(result, "best") && true_at(result, "sequential"))
        page_line(page, "Its makespan is %s.", string_at(result, "makespan"));
    if (is_unfinished(result)) {
        render_makespan_bounds(result, page);
        return;
    }
    page_write(page, TONE_PLAIN,
               !exhausted ? "There is no faster plan"
               : given    ? "There is no further plan"
                          : "There is no plan");
    if (json_object_get(result, "horizon"))
        page_write(page, TONE_PLAIN, " of at most %zu step%s", horizon, plural(horizon));
    else
        page_write(page, TONE_PLAIN, " of any length");
    if (json_object_get(result, "max_cost"))
        page_write(page, TONE_PLAIN, " that costs at most %s", string_at(result, "max_cost"));
    page_line(page, given || !exhausted ? "." : ". `why` explains.");
}

const Command FASTEST_COMMAND = {
    .name = "fastest",
    .usage = "[N]",
    .summary = "list the plans of least makespan, one unless told otherwise",
    .help =
        "It keeps to the route, and to a horizon and a cost bound only if you have set them. "
        "The proof can take far longer than finding the plan, so on a large task give --so-far.",
    .example = "fastest\nfastest --so-far 5",
    .argument = ARGUMENT_OTHER,
    .flags = (const Flag[]){FLAG_OUT, {0}},
    .takes = TAKES_QUESTION,
    .answers_in_part = true,
    .run = run_fastest,
    .render = render_fastest,
};
