/* `uses`: the plans by how many of their steps match, or else what is proved about the fewest. */
#include "command/commands.h"
#include "command/handlers/questions/variety.h"
#include "command/so_far.h"
#include "ddnnf/costs/histogram.h"
#include "ddnnf/reason/set.h"

#include <inttypes.h>

/* Of the work until a deadline. The rest is for the circuit. */
static const double FEWEST_SHARE = 0.6;

/* ---- The fewest, without counting ---- */

typedef struct {
    Call *call;
    PlanScope scope;
    const AtomSet *operators;
    uint32_t at_least, at_most; /* the latter is NO_ID while no plan is known */
    Plan plan;                  /* it has so many */
} Fewest;

/* Moves one of the bounds, by whether a plan has at most so many uses. NO_ID asks for any plan. */
static bool ask_at_most(Fewest *fewest, uint32_t most, Budget *budget, Error *error) {
    const Task *task = fewest->call->task;
    Query *bound = most == NO_ID
                       ? NULL
                       : query_uses(task, atom_set_copy(fewest->operators), RELATION_AT_MOST,
                                    rational_fraction(task->rationals, most, 1));
    PlanScope scope = scope_with(fewest->scope, bound);
    Existence answer;
    const bool done = portfolio_exists(fewest->call->portfolio, scope, budget, &answer, error);
    if (answer.exists) {
        plan_set(&fewest->plan, steps_of(&answer.plan));
        fewest->at_most = 0;
        VECTOR_EACH (step, answer.plan)
            fewest->at_most += atom_set_holds(fewest->operators, NULL, *step);
    } else if (done) {
        fewest->at_least = most + (most != NO_ID);
    }
    existence_free(&answer);
    scope_release(&scope);
    query_free(bound);
    return done;
}

/* Works from above and from below in turn. The portfolio remembers each answer, so asking again
 * soon comes back to where the work stood. */
static bool find_fewest(Fewest *fewest, Budget *budget, Error *error) {
    if (!ask_at_most(fewest, NO_ID, budget, error))
        return false;
    for (Ticks turn = 0; fewest->at_least < fewest->at_most;) {
        Budget slice;
        budget_slice(&slice, budget, EFFORT_GLANCE * (1 + turn / 2));
        if (ask_at_most(fewest, turn % 2 ? fewest->at_least : fewest->at_most - 1, &slice, error))
            continue;
        if (error->kind != ERROR_TIME)
            return false;
        error_clear(error);
        if (!budget_poll(budget, error))
            return false;
        turn++;
    }
    return true;
}

/* Where the horizon is not exact, the plan may lie beyond the true one. */
static void set_fewest(Call *call, const Fewest *fewest, bool exact) {
    call->generalises = fewest->at_least > 0;
    if (fewest->at_least == NO_ID) {
        call_set(call, "uses", json_object());
        call_set(call, "count", json_string("0"));
        call->outcome->unfinished = false;
        return;
    }
    call_set(call, "fewest_at_least", json_size(fewest->at_least));
    if (fewest->at_most == NO_ID)
        return;
    call_set(call, "plan", json_plan(call->task, &fewest->plan));
    call_set(call, "plan_uses", json_size(fewest->at_most));
    if (exact)
        call_set(call, "fewest_at_most", json_size(fewest->at_most));
}

/* ---- The histogram ---- */

static void set_bars(Call *call, const CostHistogram *histogram) {
    json_t *uses = json_object();
    mpz_t total;
    mpz_init(total);
    VECTOR_EACH (bar, *histogram) {
        json_object_set_new(uses, phrase("%" PRId64, bar->cost).text, json_count(bar->plans));
        mpz_add(total, total, bar->plans);
    }
    call_set(call, "uses", uses);
    call_set_count(call, total);
    mpz_clear(total);
}

static bool set_histogram(Call *call, const Query *pattern, Error *error) {
    PlanSet *set;
    if (!call_plans(call, &set, error))
        return false;
    Work work = {.budget = call->budget, .error = error};
    PlanSet *view = planset_keeping(set, pattern, &work);
    CostGraph graph = {0};
    CostHistogram histogram = {0};
    const bool done = view && cost_graph_of_uses(view->graph, &pattern->atoms, &graph, &work) &&
                      cost_histogram_of(&graph, &histogram, &work);
    if (done)
        set_bars(call, &histogram);
    cost_histogram_free(&histogram);
    cost_graph_free(&graph);
    planset_free(view);
    planset_free(set);
    return done;
}

static bool answer_so_far(Call *call, const Query *pattern, Error *error) {
    Fewest fewest = {call, .operators = &pattern->atoms, .at_most = NO_ID};
    Variety variety; /* which does not bear on the fewest */
    bool exact;
    if (!call_variety(call, &variety, error) ||
        !call_scope_so_far(call, &fewest.scope, &exact, error))
        return false;
    Budget part;
    budget_part(&part, call->budget, exact ? FEWEST_SHARE : 1);
    bool done = call_accept_part(call, find_fewest(&fewest, &part, error), error);
    call->outcome->unfinished = !exact;
    done = done && (!exact || call_accept_part(call, set_histogram(call, pattern, error), error));
    if (done && call->outcome->unfinished)
        set_fewest(call, &fewest, exact);
    VECTOR_FREE(fewest.plan);
    return done;
}

static bool run_uses(Call *call, Error *error) {
    if (!query_parse_operators(call->task, call->argument, &call->storage.query, error))
        return false;
    const Query *pattern = call->storage.query;
    call_set(call, "pattern", json_text(pattern->text));
    return (call->so_far ? answer_so_far : set_histogram)(call, pattern, error);
}

static void render_fewest(const json_t *result, Page *page) {
    const json_t *plan = json_object_get(result, "plan");
    const char *pattern = string_at(result, "pattern");
    const size_t at_least = number_at(result, "fewest_at_least"),
                 found = number_at(result, "plan_uses");
    if (!plan)
        page_line(page, "Not finished: no plan has been found.");
    else if (json_object_get(result, "fewest_at_most") && found == at_least)
        page_paragraph(page, 0, "The fewest uses of %s are %zu. The counts are not finished.",
                       pattern, found);
    else
        page_paragraph(page, 0,
                       "Not finished: the best plan found has %zu use%s of %s, and no plan has "
                       "fewer than %zu.",
                       found, plural(found), pattern, at_least);
    render_open_horizon(result, page);
    if (plan)
        page_plan(page, "The plan", plan, "");
}

static void render_uses(const json_t *result, Page *page) {
    if (is_unfinished(result)) {
        render_fewest(result, page);
        return;
    }
    if (json_object_size(json_object_get(result, "uses")))
        page_line(page, "Steps that match %s:", string_at(result, "pattern"));
    page_histogram(page, result, "uses", "uses|plans|share|");
}

const Command USES_COMMAND = {
    .name = "uses",
    .usage = "PATTERN",
    .summary = "count the plans by how many of their steps match",
    .help = "The pattern is one of operators, or the bare name of an action or an object. `require "
            "uses PATTERN <= N` then sets a bound. Where there are too many plans to count, "
            "--so-far gives what is proved about the fewest uses.",
    .example = "uses get-ready",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_LISTING,
    .answers_in_part = true,
    .run = run_uses,
    .render = render_uses,
};
