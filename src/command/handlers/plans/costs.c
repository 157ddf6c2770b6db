/* The commands about costs, and what others borrow from them. */

#include "command/commands.h"
#include "command/handlers/plans/plan_sink.h"
#include "command/handlers/questions/variety.h"
#include "command/so_far.h"
#include "ddnnf/costs/cheapest.h"
#include "ddnnf/costs/histogram.h"
#include "ddnnf/reason/symmetry/views.h"
#include "task/state.h"
#include "task/time/event.h"

/* The graph is to be freed even after a failure. */
static bool price_set(PlanSet *set, CostGraph *graph, Work *work) {
    const Circuit *circuit = planset_concrete_graph(set, work);
    *graph = (CostGraph){0};
    return circuit && cost_graph_of_circuit(circuit, graph, work);
}

/* ---- cheapest ---- */

static bool give_cheapest(PlanSink *sink, const TopPlans *top, Work *work) {
    CheapestCursor cursor = cheapest_cursor_new(top);
    const Plan *plan;
    for (uint64_t rank = 0; sink_wants_more(sink) && (plan = cheapest_cursor_next(&cursor, work));
         rank++)
        if (mpz_cmp_ui(sink->skipped, rank) <= 0)
            work_note(work, sink_take(sink, plan, work->error));
    cheapest_cursor_free(&cursor);
    return !work->failed;
}

bool give_by_cost(PlanSink *sink, PlanSet *set, Error *error) {
    Work work = {.budget = sink->call->budget, .error = error};
    TopPlans top = {.most = INT64_MAX};
    const bool done = price_set(set, &top.graph, &work) && give_cheapest(sink, &top, &work);
    cost_graph_free(&top.graph);
    return done;
}

/* Gives as many as are proved to be the cheapest, also where the search for more was stopped. */
static bool give_top(PlanSink *sink, Constraints constraints, Error *error) {
    Call *call = sink->call;
    TopPlans top;
    const bool found =
        portfolio_top(call->portfolio, constraints, sink->wanted, call->budget, &top, error);
    const bool done =
        call_accept_part(call, found, error) && sink_begin(sink, error) &&
        give_cheapest(sink, &top, &(Work){.budget = call->request->budget, .error = error});
    cost_graph_free(&top.graph);
    return done;
}

static void set_cost_bounds(Call *call, const Existence *best, Cost at_least) {
    const Task *task = call->task;
    call_set(call, "cost_at_least", json_cost(task, cost_value(task, at_least)));
    if (!best->exists)
        return;
    call_set(call, "best", json_plan(task, &best->plan));
    call_set(call, "cost_at_most", json_cost(task, plan_cost(task, &best->plan)));
}

/* Among plans of one cost, a first one would have every free detour that the search met. */
static void hasten_at_its_cost(Call *call, PlanScope scope, Plan *plan) {
    if (!task_has_events(call->task))
        return;
    Query *bound =
        query_bound(call->task, QUERY_COST, RELATION_AT_MOST, plan_cost(call->task, plan));
    scope = scope_with((PlanScope){NO_HORIZON, scope.constraints}, bound);
    portfolio_hasten(call->portfolio, scope, call->budget, plan);
    scope_release(&scope);
    query_free(bound);
}

static bool give_of_any_length(PlanSink *sink, Error *error) {
    Call *call = sink->call;
    PlanScope scope;
    if (!space_open_scope(call->space, call->budget, &scope, error))
        return false;
    Existence best;
    Cost at_least;
    const bool proved = portfolio_cheapest(call->portfolio, scope.constraints, call->budget, &best,
                                           &at_least, error);
    bool done = call_accept_part(call, proved, error);
    if (done && !proved)
        set_cost_bounds(call, &best, at_least);
    if (done && proved && best.exists && sink->wanted == 1)
        hasten_at_its_cost(call, scope, &best.plan);
    if (done && proved && best.exists && sink->wanted > 1)
        done = give_top(sink, scope.constraints, error);
    else if (done)
        done = sink_begin(sink, error) && (!proved || !best.exists || !sink_wants_more(sink) ||
                                           sink_take(sink, &best.plan, error));
    existence_free(&best);
    return done;
}

/* Where each step costs 1, the default horizon often has enough plans, and the compiler reaches
 * further than the search by cost. *set stays NULL otherwise, and for one plan, which needs no
 * circuit. */
static bool try_default_horizon(const PlanSink *sink, PlanSet **set, Error *error) {
    Call *call = sink->call;
    PlanScope scope;
    if (call->task->has_costs || sink->wanted == 1 ||
        space_settings(call->space)->max_cost.kind != COST_NONE)
        return true;
    mpz_t count;
    mpz_init(count);
    const bool done = call_scope(call, &scope, error) && call_view(call, scope, set, error) &&
                      planset_count(*set, call->budget, count, error);
    if (!done || mpz_cmp_ui(count, sink->wanted) < 0)
        *set = NULL;
    mpz_clear(count);
    /* What is known by then is asked for next. */
    const bool going = call_accept_part(call, done, error);
    call->outcome->unfinished = false;
    return going;
}

static bool view_chosen_horizon(Call *call, PlanSet **set, Error *error) {
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return false;
    call_set(call, "horizon", json_size(scope.horizon));
    return call_view(call, scope, set, error);
}

static bool run_cheapest(Call *call, Error *error) {
    PlanSink sink;
    PlanSet *set = NULL;
    bool done = sink_open(&sink, call, 1, error) && (space_settings(call->space)->horizon.chosen
                                                         ? view_chosen_horizon(call, &set, error)
                                                         : try_default_horizon(&sink, &set, error));
    sink.costs = json_array();
    if (done && !set)
        done = give_of_any_length(&sink, error);
    else if (done)
        done = sink_begin(&sink, error) &&
               call_accept_part(
                   call,
                   (call->task->has_costs ? give_by_cost : sink_take_shortest)(&sink, set, error),
                   error);
    call_set_max_cost(call);
    call_set(call, "exhausted", json_boolean(sink_wants_more(&sink) && !call->outcome->unfinished));
    call->outcome->unfinished &= sink_wants_more(&sink);
    call->generalises |= !sink.given && !call->outcome->unfinished;
    sink_close(&sink);
    return done;
}

static void render_cost_bounds(const json_t *result, Page *page) {
    if (number_at(result, "given"))
        page_line(page, "These are the cheapest, but the search for more is not finished.");
    else if (json_object_get(result, "best"))
        page_paragraph(
            page, 0, "Not finished: the cheapest plan found costs %s, and none costs less than %s.",
            string_at(result, "cost_at_most"), string_at(result, "cost_at_least"));
    else if (json_object_get(result, "cost_at_least"))
        page_paragraph(page, 0,
                       "Not finished: no plan has been found, and none costs less than %s.",
                       string_at(result, "cost_at_least"));
    else
        page_line(page, "Not finished. Asking again goes on from there.");
    page_list(page, json_object_get(result, "best"));
}

static void render_cheapest(const json_t *result, Page *page) {
    const size_t given = number_at(result, "given"), horizon = number_at(result, "horizon");
    page_given_plans(page, result);
    if (is_unfinished(result)) {
        render_cost_bounds(result, page);
        return;
    }
    if (!true_at(result, "exhausted"))
        page_write(page, TONE_PLAIN, given == 1 ? "A cheapest plan" : "The %zu cheapest plans",
                   given);
    else
        page_write(page, TONE_PLAIN, given ? "There is no further plan" : "There is no plan");
    if (json_object_get(result, "horizon"))
        page_write(page, TONE_PLAIN, " of at most %zu step%s", horizon, plural(horizon));
    else
        page_write(page, TONE_PLAIN, " of any length");
    if (json_object_get(result, "max_cost") && true_at(result, "exhausted"))
        page_write(page, TONE_PLAIN, " that costs at most %s", string_at(result, "max_cost"));
    page_line(page, given || !true_at(result, "exhausted") ? "." : ". `why` explains.");
    if (length_at(result, "makespans"))
        page_line(page, "Time is no part of the cost. `fastest` goes by makespan.");
}

const Command CHEAPEST_COMMAND = {
    .name = "cheapest",
    .usage = "[N]",
    .summary = "list the cheapest plans, one unless told otherwise",
    .help = "It keeps to the route, and to a horizon and a cost bound only if you have set them. "
            "So the cheapest plan may be longer than any that `plans` lists.",
    .example = "cheapest 2",
    .argument = ARGUMENT_OTHER,
    .flags = (const Flag[]){FLAG_OUT, {0}},
    .takes = TAKES_QUESTION,
    .answers_in_part = true,
    .run = run_cheapest,
    .render = render_cheapest,
};

/* ---- costs ---- */

/* With more places, if it takes more to tell the costs apart. */
static json_t *json_histogram(const Task *task, const CostHistogram *histogram, unsigned places) {
    json_t *costs = json_object();
    VECTOR_EACH (bar, *histogram) {
        Text cost = {0};
        cost_write_to(task, cost_value(task, bar->cost), places, &cost);
        const bool is_new = !json_object_get(costs, text_string(&cost));
        json_object_set_new(costs, text_string(&cost), json_count(bar->plans));
        text_free(&cost);
        if (!is_new) {
            json_decref(costs);
            return json_histogram(task, histogram, places + 1);
        }
    }
    return costs;
}

static bool run_costs(Call *call, Error *error) {
    PlanSet *set;
    if (!call_plans(call, &set, error))
        return false;
    Work work = {.budget = call->budget, .error = error};
    CostGraph graph;
    CostHistogram histogram = {0};
    const bool done = price_set(set, &graph, &work) && cost_histogram_of(&graph, &histogram, &work);
    mpz_t total;
    mpz_init(total);
    VECTOR_EACH (bar, histogram)
        mpz_add(total, total, bar->plans);
    call_set(call, "costs", json_histogram(call->task, &histogram, COST_PLACES));
    call_set_count(call, total);
    mpz_clear(total);
    cost_histogram_free(&histogram);
    planset_free(set);
    cost_graph_free(&graph);
    return done;
}

static void render_costs(const json_t *result, Page *page) {
    page_histogram(page, result, "costs", "cost|plans|share|");
}

const Command COSTS_COMMAND = {
    .name = "costs",
    .summary = "count the plans of each cost",
    .help = "`help cost` says what a plan costs, and how to bound that.",
    .takes = TAKES_LISTING,
    .simpler = &COUNT_COMMAND,
    .run = run_costs,
    .render = render_costs,
};

/* ---- next ---- */

void add_cheapest_to_rows(Call *call, PlanSet *set, uint32_t step, const NextSteps *next,
                          json_t *rows) {
    const Task *task = call->task;
    if (!task->has_costs)
        return;
    Budget moment;
    budget_extra(&moment, call->budget, EFFORT_MOMENT);
    Error ignored = {0};
    Work work = {.budget = &moment, .error = &ignored};
    Cost *least = NEW_ARRAY(Cost, task->operator_count);
    VECTOR_EACH (choice, next->steps)
        least[choice->id] = INT64_MAX;
    CostGraph graph;
    if (price_set(set, &graph, &work) && cost_graph_through(&graph, step, least, &work))
        for (size_t i = 0; i < next->steps.count; i++)
            json_object_set_new(json_array_get(rows, i), "cheapest",
                                json_cost(task, cost_value(task, least[next->steps.items[i].id])));
    cost_graph_free(&graph);
    free(least);
    error_clear(&ignored);
}
