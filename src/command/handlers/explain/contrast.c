#include "command/handlers/explain/contrast.h"

#include "command/handlers/explain/results.h"
#include "command/handlers/plans/price.h"
#include "command/line.h"
#include "portfolio/nearest.h"
#include "task/state.h"

#include <strings.h>

enum { WITH, WITHOUT, SIDES };

/* The plans on either side of the contrast. */
typedef struct {
    Call *call;
    Query *queries[SIDES];
    Quote quotes[SIDES];
    Price best;
    Plan plans[SIDES];
} Contrast;

static void contrast_free(Contrast *contrast) {
    for (size_t side = 0; side < SIDES; side++) {
        query_free(contrast->queries[side]);
        quote_free(&contrast->quotes[side]);
        VECTOR_FREE(contrast->plans[side]);
    }
}

const char *contrast_foil(const char *text, size_t *length) {
    for (const char *at = text; *at;) {
        const size_t word = line_word_length(at);
        const char *next = skip_blanks(at + word + !word);
        if (word == strlen("rather") && strncasecmp(at, "rather", word) == 0 &&
            line_word_length(next) == strlen("than") &&
            strncasecmp(next, "than", strlen("than")) == 0) {
            *length = (size_t)(at - text);
            return skip_blanks(next + strlen("than"));
        }
        at = next;
    }
    return NULL;
}

/* What is not proved within the effort stays a bound. */
static bool find_prices(Contrast *contrast, Ticks effort, Error *error) {
    Call *call = contrast->call;
    Budget limit;
    budget_extra(&limit, call->budget, effort);
    const Constraints queries = {(const Query *const *)contrast->queries, SIDES};
    if (!portfolio_quote(call->portfolio, call_route(call), queries, &limit, contrast->quotes,
                         &contrast->best, error) &&
        !error_stopped_short(error))
        return false;
    error_clear(error);
    portfolio_recover(call->portfolio);
    json_t *prices = json_object();
    json_set_price(prices, WITH_KEYS, call->task, &contrast->quotes[WITH].price, &contrast->best);
    json_set_price(prices, WITHOUT_KEYS, call->task, &contrast->quotes[WITHOUT].price,
                   &contrast->best);
    call_set(call, "prices", prices);
    return budget_poll(call->budget, error);
}

/* Two plans that were found apart differ in much that the choice has nothing to do with. So the
 * shorter gives way to the nearest to the other that is no longer and costs no more. */
static bool bring_together(Contrast *contrast, Constraints constraints, Error *error) {
    Call *call = contrast->call;
    const Task *task = call->task;
    const size_t side = contrast->plans[WITHOUT].count <= contrast->plans[WITH].count;
    Plan *plan = &contrast->plans[side];
    Query *parts[] = {query_copy(contrast->queries[side]),
                      query_bound(task, QUERY_LENGTH, RELATION_AT_MOST,
                                  rational_fraction(task->rationals, (int64_t)plan->count, 1)),
                      measures_of(task) == MEASURE_COUNT
                          ? query_bound(task, QUERY_COST, RELATION_AT_MOST, plan_cost(task, plan))
                          : query_join(QUERY_AND, NULL, 0)};
    Query *as_good = query_join(QUERY_AND, parts, COUNT_OF(parts));
    uint32_t horizon;
    const bool is_within = space_known_horizon(call->space, &horizon) && plan->count <= horizon;
    /* The user's circuit is to stay. */
    Portfolio *own = is_within ? NULL : space_sibling(call->space, task);
    PlanScope scope =
        scope_with((PlanScope){is_within ? horizon : (uint32_t)plan->count, constraints}, as_good);
    Budget limit;
    budget_extra(&limit, call->budget, 2 * EFFORT_MOMENT);
    NearPlan near;
    if (portfolio_nearest(own ? own : call->portfolio, scope, sketch_of(&contrast->plans[!side]),
                          EFFORT_MOMENT, &limit, &near, error) &&
        near.found.exists)
        plan_set(plan, steps_of(&near.found.plan));
    existence_free(&near.found);
    scope_release(&scope);
    portfolio_free(own);
    query_free(as_good);
    if (error_stopped_short(error))
        error_clear(error);
    return !error->kind && budget_poll(call->budget, error);
}

static void set_plans(const Contrast *contrast) {
    static const char *const NAMES[] = {
        [STEP_KEPT] = "both", [STEP_DELETED] = "with", [STEP_INSERTED] = "without"};
    Call *call = contrast->call;
    const Plan *with = &contrast->plans[WITH], *without = &contrast->plans[WITHOUT];
    Alignment alignment = plans_align(steps_of(with), steps_of(without));
    json_t *differences = json_array();
    bool only_order = true;
    VECTOR_EACH (step, alignment) {
        const bool is_shared = step->before != NO_ID && step->after != NO_ID;
        const OperatorId id =
            step->fate == STEP_INSERTED ? without->items[step->after] : with->items[step->before];
        only_order &= is_shared;
        json_array_append_new(differences,
                              json_pack("{so ss so*}", "operator",
                                        json_text(call->task->operators[id].name.text), "in",
                                        NAMES[step->fate], "moved",
                                        is_shared && step->fate != STEP_KEPT ? json_true() : NULL));
    }
    VECTOR_FREE(alignment);
    call_set(call, "with", json_plan(call->task, with));
    call_set(call, "without", json_plan(call->task, without));
    call_set(call, "differences", differences);
    call_set(call, "only_order", json_boolean(only_order));
}

/* ---- A facet ---- */

static bool take_first_plan(Contrast *contrast, PlanScope scope, size_t side, Error *error) {
    Call *call = contrast->call;
    scope = scope_with(scope, contrast->queries[side]);
    Existence example;
    bool first;
    const bool found =
        portfolio_witness(call->portfolio, scope, call->budget, &example, &first, error);
    scope_release(&scope);
    contrast->plans[side] = example.plan;
    return found;
}

bool contrast_facet(Call *call, const Query *query, Error *error) {
    Contrast contrast = {.call = call,
                         .queries = {query_copy(query), query_not(query_copy(query))}};
    PlanScope scope;
    const bool done = call_scope(call, &scope, error) &&
                      take_first_plan(&contrast, scope, WITH, error) &&
                      take_first_plan(&contrast, scope, WITHOUT, error) &&
                      bring_together(&contrast, scope.constraints, error) &&
                      find_prices(&contrast, EFFORT_MOMENT, error);
    if (done)
        set_plans(&contrast);
    contrast_free(&contrast);
    return done;
}

/* ---- One query rather than another ---- */

static Query *one_without(const Query *one, const Query *other) {
    Query *parts[] = {query_copy(one), query_not(query_copy(other))};
    return query_join(QUERY_AND, parts, COUNT_OF(parts));
}

static char *verdict(const Contrast *contrast, Measure measure, const char *const names[SIDES]) {
    const Task *task = contrast->call->task;
    const PriceBounds with = contrast->quotes[WITH].price.by[measure],
                      without = contrast->quotes[WITHOUT].price.by[measure];
    const char *route = space_route(contrast->call->space)->count ? " under the route" : "";
    if (with.at_least == NO_PRICE && without.at_least == NO_PRICE)
        return text_format("No plan of any length%s has one of them without the other.", route);
    const size_t worse = with.at_least < without.at_least;
    const PriceBounds high = worse == WITH ? with : without, low = worse == WITH ? without : with;
    if (high.at_least == NO_PRICE)
        return text_format("No plan of any length%s has %s rather than %s.", route, names[worse],
                           names[!worse]);
    const bool is_exact = high.at_least == high.at_most && low.at_least == low.at_most;
    if (high.at_least <= low.at_most)
        return mem_strdup(is_exact ? "Neither is better: the two have the same price."
                                   : "It is not proved which is better.");
    const Cost gap = high.at_least - low.at_most;
    Text text = {0};
    text_printf(&text, "%s is better than %s, by %s", names[!worse], names[worse],
                is_exact ? "" : "at least ");
    if (measure == MEASURE_COST)
        cost_write(task, cost_value(task, gap), &text);
    else
        text_printf(&text, "%zu step%s", (size_t)gap, plural((size_t)gap));
    text_append(&text, measure == MEASURE_COST ? " in cost." : ".");
    return text_take(&text);
}

static void set_verdict(const Contrast *contrast, Measure measure, const Query *fact,
                        const Query *foil) {
    Call *call = contrast->call;
    Explanation explanation = explanation_new();
    char *summary = verdict(contrast, measure, (const char *const[]){fact->text, foil->text});
    explanation_sum_up(&explanation, REASON_CONTRAST, "%s", summary);
    free(summary);
    explanation.finished = !price_is_open(&contrast->quotes[WITH].price, measure) &&
                           !price_is_open(&contrast->quotes[WITHOUT].price, measure);
    if (!explanation.finished)
        explanation_advise(&explanation, "`why --effort SECONDS` searches for longer.");
    call_set(call, "query", json_text(fact->text));
    call_set(call, "rather_than", json_text(foil->text));
    json_object_update_new(call->result,
                           json_explanation(call->task, space_route(call->space), &explanation));
    explanation_free(&explanation);
}

bool contrast_queries(Call *call, const Query *fact, const Query *foil, Ticks effort,
                      Error *error) {
    Contrast contrast = {.call = call,
                         .queries = {one_without(fact, foil), one_without(foil, fact)}};
    const Measure measure = (Measure)(measures_of(call->task) - 1);
    bool done = find_prices(&contrast, effort, error), has_plans = done;
    if (done)
        set_verdict(&contrast, measure, fact, foil);
    for (size_t side = 0; has_plans && side < SIDES; side++) {
        has_plans = contrast.quotes[side].price.by[measure].at_most != NO_PRICE;
        plan_set(&contrast.plans[side], steps_of(&contrast.quotes[side].best[measure]));
    }
    if (has_plans && (done = bring_together(&contrast, call_route(call), error)))
        set_plans(&contrast);
    contrast_free(&contrast);
    return done;
}

/* ---- As text ---- */

static void page_own_steps(Page *page, const json_t *result, const char *side, const char *label) {
    const json_t *differences = array_at(result, "differences");
    size_t step = 0, shown = 0;
    for (size_t i = 0; i < json_array_size(differences); i++) {
        const json_t *row = json_array_get(differences, i);
        const bool is_own = strcmp(string_at(row, "in"), side) == 0;
        step += is_own || strcmp(string_at(row, "in"), "both") == 0;
        if (!is_own || true_at(row, "moved"))
            continue;
        if (!shown++)
            page_paragraph(page, 0, "Only the plan %s has:", label);
        page_write(page, TONE_FAINT, "%5zu  ", step);
        page_line(page, "%s", string_at(row, "operator"));
    }
}

void page_contrast(Page *page, const json_t *result) {
    const char *foil = string_at(result, "rather_than");
    char *labels[] = {text_format("with %s", *foil ? string_at(result, "query") : "it"),
                      *foil ? text_format("with %s", foil) : mem_strdup("without it")};
    page_price_sides(page, json_object_get(result, "prices"), labels[WITH], labels[WITHOUT]);
    if (true_at(result, "only_order")) {
        page_paragraph(page, 0, "The same steps serve either way: only the order differs.");
    } else {
        page_own_steps(page, result, "with", labels[WITH]);
        page_own_steps(page, result, "without", labels[WITHOUT]);
    }
    free(labels[WITH]);
    free(labels[WITHOUT]);
}
