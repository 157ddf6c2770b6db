/* `assert`: a script of expectations is a regression test for a domain. */
#include "command/commands.h"
#include "command/handlers/checking/trace.h"
#include "command/handlers/plans/plan_sink.h"
#include "command/handlers/plans/price.h"
#include "command/line.h"
#include "query/normal_scope.h"

#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

typedef struct {
    char *subject;  /* such as count */
    char *about;    /* the query or pattern; may be empty */
    char *relation; /* such as <= */
    mpq_t expected;
} Assertion;

static bool misused(Error *error) {
    return FAIL(error, ERROR_INPUT,
                "usage: assert count [QUERY] OP K\n"
                "       assert facets [--facts] [--timed] [PATTERN] OP K\n"
                "       assert probability QUERY OP P\n"
                "       assert shortest OP K\n"
                "       assert cheapest OP C\n"
                "       assert fastest OP T\n"
                "       assert invariant FORMULA");
}

/* Reads 12, 3/4, 0.75 or 75%. */
static bool parse_value(const char *text, mpq_t value) {
    const size_t whole = strspn(text, DIGITS);
    const char mark = text[whole];
    const char *tail = text + whole + (mark == '.' || mark == '/');
    const size_t after = strspn(tail, DIGITS);
    const bool percent = strcmp(tail + after, "%") == 0;
    if (!(whole + after) || (tail[after] && !percent) || (mark == '/' && !(whole && after)))
        return false;
    char *above = text_format("%.*s%.*s", (int)whole, text, mark == '.' ? (int)after : 0, tail);
    char *below = mem_strndup(tail, after);
    mpz_set_str(mpq_numref(value), above, 10);
    if (mark == '/')
        mpz_set_str(mpq_denref(value), below, 10);
    else
        mpz_ui_pow_ui(mpq_denref(value), 10, after);
    mpz_mul_ui(mpq_denref(value), mpq_denref(value), percent ? 100 : 1);
    free(above);
    free(below);
    if (!mpz_sgn(mpq_denref(value)))
        return false;
    mpq_canonicalize(value);
    return true;
}

static bool is_about(const Assertion *assertion, const char *subject) {
    return strcasecmp(assertion->subject, subject) == 0;
}

static bool parse_assertion(const char *text, Assertion *assertion, Error *error) {
    const size_t length = strcspn(text, " \t([!<=>");
    const char *about = skip_blanks(text + length);
    assertion->subject = mem_strndup(text, length);
    if (is_about(assertion, "invariant")) {
        assertion->about = mem_strdup(about);
        return *about || misused(error);
    }
    /* The query may hold comparisons too, so the assertion's own is the last. */
    const char *end = text + strlen(text);
    while (end > text && !strchr("<=>", end[-1]))
        end--;
    const char *start = end;
    while (start > text && strchr("<=>!", start[-1]))
        start--;
    if (start < about)
        return misused(error);
    assertion->about = mem_strndup(about, (size_t)(start - about));
    assertion->relation = mem_strndup(start, (size_t)(end - start));
    if (!strstr(" < <= = == >= > ", phrase(" %s ", assertion->relation).text))
        return FAIL(error, ERROR_INPUT, "'%s' is no comparison: use <, <=, =, >= or >",
                    assertion->relation);
    return parse_value(skip_blanks(end), assertion->expected) ||
           FAIL(error, ERROR_INPUT, "after %s comes a number such as 12, 3/4 or 0.75, not '%s'",
                assertion->relation, skip_blanks(end));
}

static bool is_of_any_length(const Assertion *assertion) {
    return is_about(assertion, "shortest") || is_about(assertion, "cheapest") ||
           is_about(assertion, "fastest");
}

static bool check_flags(const Call *call, const Assertion *assertion, Error *error) {
    const AtomKind kind = call_kind(call);
    const bool is_invariant = is_about(assertion, "invariant");
    const bool has_horizon = !is_invariant && !is_of_any_length(assertion);
    const bool by_multisets = call_flag(call, "--unordered") || call_flag(call, "--minimal");
    if ((kind.facts || kind.timed) && !is_about(assertion, "facets"))
        return FAIL(error, ERROR_INPUT, "--facts and --timed go only with `assert facets`");
    if (by_multisets && is_about(assertion, "probability"))
        return FAIL(error, ERROR_INPUT,
                    "a probability is a share of all plans, so it does not go with --unordered "
                    "or --minimal");
    if (by_multisets && !has_horizon)
        return FAIL(error, ERROR_INPUT,
                    "--unordered and --minimal go only with `assert count` and `assert facets`");
    if (is_invariant && call_flag(call, "--loopless"))
        return FAIL(
            error, ERROR_INPUT,
            "an invariant is about states and not plans, so it does not go with --loopless");
    return !has_horizon || !call->so_far ||
           FAIL(error, ERROR_INPUT,
                "--so-far goes only with `assert invariant`, `shortest`, `cheapest` and `fastest`");
}

/* -1, 0 or 1, as the value is below, at or above the expected one. */
static int order_of(const Assertion *assertion, const mpq_t value) {
    const int order = mpq_cmp(value, assertion->expected);
    return (order > 0) - (order < 0);
}

static bool allows_order(const Assertion *assertion, int order) {
    return strchr(assertion->relation, "<=>"[order + 1]);
}

/* ---- Figures of the current plans ---- */

static bool measure(Call *call, const Assertion *assertion, mpq_t actual, Error *error) {
    if (is_about(assertion, "facets")) {
        size_t count;
        if (!count_facets(call, assertion->about, &count, error))
            return false;
        mpq_set_ui(actual, count, 1);
    } else if (is_about(assertion, "count")) {
        if (!count_plans(call, assertion->about, mpq_numref(actual), error))
            return false;
    } else if (is_about(assertion, "probability") && *assertion->about) {
        if (!find_probability(call, assertion->about, actual, error))
            return false;
        call_set(call, "actual", json_fraction(actual));
        return true;
    } else {
        return misused(error);
    }
    call_set(call, "actual", json_count(mpq_numref(actual)));
    return true;
}

/* Where there should be no plan with the query, or none without it, shows one. */
static bool show_offender(Call *call, const Assertion *assertion, PlanScope scope, Error *error) {
    const bool is_share = is_about(assertion, "probability");
    const int from_one = mpq_cmp_ui(assertion->expected, 1, 1);
    const bool wants_none =
        !allows_order(assertion, 1) &&
        (!mpq_sgn(assertion->expected) ||
         (!is_share && (from_one < 0 || (!from_one && !allows_order(assertion, 0)))));
    const bool wants_all = is_share && !from_one && !allows_order(assertion, -1);
    if (is_about(assertion, "facets") || !(wants_none || wants_all))
        return true;
    if (!call_parse_query(call, assertion->about, error))
        return false;
    if (wants_all)
        call->storage.query = query_not(call->storage.query);
    Existence offender;
    bool first;
    if (!portfolio_witness(call->portfolio, call_narrow(call, scope), call->budget, &offender,
                           &first, error))
        return false;
    if (offender.exists)
        call_set(call, "plan", json_plan(call->task, &offender.plan));
    existence_free(&offender);
    return true;
}

static bool check_figure(Call *call, const Assertion *assertion, Error *error) {
    mpq_t actual;
    mpq_init(actual);
    PlanScope scope;
    bool done = measure(call, assertion, actual, error) && call_scope(call, &scope, error);
    const bool holds = allows_order(assertion, order_of(assertion, actual));
    bool any_plan = mpq_sgn(actual);
    mpq_clear(actual);
    call_set(call, "holds", json_boolean(holds));
    call_set_engine(call);
    done = done && (any_plan ||
                    any_plan_with(call->portfolio, scope, NULL, call->budget, &any_plan, error));
    call_set_any_plan(call, any_plan);
    return done && (holds || show_offender(call, assertion, scope, error));
}

/* ---- The best plan of any length ---- */

/* What is known of its length, cost or makespan. */
typedef struct {
    Cost at_least, at_most; /* as LengthBounds, with NO_COST_BOUND for NO_ID */
    Cost scale;             /* so many of those units make 1 */
    Existence best;         /* not by length */
} Optimum;

/* In units that measure the best makespan exactly. */
static bool narrow_makespan(Call *call, Constraints route, Budget *budget, Optimum *optimum,
                            Error *error) {
    RationalTable *rationals = call->task->rationals;
    PlanRanking ranking = {.wanted = 1};
    const bool done =
        portfolio_fastest(call->portfolio, (PlanScope){NO_HORIZON, route}, budget, &ranking, error);
    const Rational best = ranking.plans.count ? ranking.plans.items->makespan : RATIONAL_UNDEFINED;
    if (best)
        plan_set(&optimum->best.plan, steps_of(&ranking.plans.items->plan));
    optimum->scale = best ? rational_denominator(rationals, best) : 1;
    bool exact, fits = optimum->scale && (!best || rational_scale(rationals, best, optimum->scale,
                                                                  &optimum->at_most, &exact));
    optimum->scale += !optimum->scale;
    optimum->at_most = best && fits ? optimum->at_most : NO_COST_BOUND;
    Cost least;
    optimum->at_least =
        done && fits ? optimum->at_most
        : rational_scale(rationals, ranking.others_at_least, optimum->scale, &least, &exact)
            ? least - (!exact && least)
            : 0;
    ranking_free(&ranking);
    return fits ? done : FAIL(error, ERROR_SIZE, "the makespan has too many digits to compare");
}

static bool narrow_optimum(Call *call, const Assertion *assertion, Constraints route,
                           Budget *budget, Optimum *optimum, Error *error) {
    if (is_about(assertion, "fastest"))
        return narrow_makespan(call, route, budget, optimum, error);
    if (is_about(assertion, "shortest")) {
        const bool done = portfolio_shortest(call->portfolio, route, budget, error);
        const LengthBounds bounds = portfolio_bounds(call->portfolio, route);
        optimum->at_least = bounds.at_least == NO_ID ? NO_COST_BOUND : bounds.at_least;
        optimum->at_most = bounds.at_most == NO_ID ? NO_COST_BOUND : bounds.at_most;
        return done;
    }
    const Task *task = call->task;
    existence_free(&optimum->best);
    const bool done = portfolio_cheapest(call->portfolio, route, budget, &optimum->best,
                                         &optimum->at_least, error);
    bool exact;
    if (!optimum->best.exists ||
        !rational_scale(task->rationals, plan_cost(task, &optimum->best.plan), task->cost_scale,
                        &optimum->at_most, &exact))
        optimum->at_most = NO_COST_BOUND;
    if (done)
        optimum->at_least = optimum->at_most;
    return done;
}

static int order_of_units(const Assertion *assertion, Cost units, Cost scale) {
    mpq_t value;
    mpq_init(value);
    mpq_set_si(value, units, (unsigned long)scale);
    mpq_canonicalize(value);
    const int order = units == NO_COST_BOUND ? 1 : order_of(assertion, value);
    mpq_clear(value);
    return order;
}

/* Sets `holds` and what it rests on, and tells whether the bounds decide it. */
static bool judge_optimum(Call *call, const Assertion *assertion, const Optimum *optimum,
                          Cost scale) {
    const bool has_plan = optimum->at_most != NO_COST_BOUND,
               has_none = optimum->at_least == NO_COST_BOUND;
    bool may_hold = false, may_fail = !has_plan;
    for (int order = order_of_units(assertion, optimum->at_least, scale);
         !has_none && order <= order_of_units(assertion, optimum->at_most, scale); order++) {
        may_hold |= allows_order(assertion, order);
        may_fail |= !allows_order(assertion, order);
    }
    call_set(call, "holds", may_hold && may_fail ? json_null() : json_boolean(may_hold));
    RationalTable *rationals = call->task->rationals;
    const bool is_exact = optimum->at_least == optimum->at_most;
    json_object_del(call->result, "at_least");
    json_object_del(call->result, "at_most");
    call_set(call, is_exact ? "actual" : "at_least",
             has_none
                 ? json_null()
                 : json_cost(call->task, rational_fraction(rationals, optimum->at_least, scale)));
    if (has_plan && !is_exact)
        call_set(call, "at_most",
                 json_cost(call->task, rational_fraction(rationals, optimum->at_most, scale)));
    return may_hold != may_fail;
}

/* Bounds often decide an assertion long before they meet, so it looks at them between turns. */
static bool check_optimum(Call *call, const Assertion *assertion, Error *error) {
    if (*assertion->about)
        return misused(error);
    if (is_about(assertion, "fastest") && !has_makespans(call, error))
        return false;
    const Constraints route = call_route(call);
    Budget search, turn;
    call_limit_search(call, &search);
    Optimum optimum = {.scale = is_about(assertion, "cheapest") ? call->task->cost_scale : 1};
    bool done = false;
    for (bool going = true; going && !done;) {
        budget_slice(&turn, &search, EFFORT_MOMENT + budget_spent(&search) / 2);
        going = narrow_optimum(call, assertion, route, &turn, &optimum, error) ||
                (error->kind == ERROR_TIME && budget_poll(&search, error));
        done = judge_optimum(call, assertion, &optimum, optimum.scale);
    }
    if (done)
        error_clear(error);
    const bool is_too_good = done && !true_at(call->result, "holds") &&
                             !allows_order(assertion, -1) &&
                             order_of_units(assertion, optimum.at_most, optimum.scale) <= 0;
    if (is_too_good && is_about(assertion, "shortest"))
        done = portfolio_exists(call->portfolio, (PlanScope){(uint32_t)optimum.at_most, route},
                                &search, &optimum.best, error);
    if (is_too_good && done)
        call_set(call, "plan", json_plan(call->task, &optimum.best.plan));
    existence_free(&optimum.best);
    call->generalises = true;
    return portfolio_values_fit(call->portfolio, error) &&
           call_end_search(call, &search, done, error);
}

/* ---- The command ---- */

/* What stands against the assertion, or leaves it open. */
static void write_finding(const json_t *result, Text *out) {
    const json_t *actual = json_object_get(result, "actual");
    if (json_is_array(array_at(result, "steps")))
        text_append(out, length_at(result, "steps") ? "steps lead to a state without it"
                                                    : "the initial state lacks it");
    else if (json_is_null(actual))
        text_append(out, "there is no plan of any length");
    else if (actual)
        text_printf(out, "it is %s", json_string_value(actual));
    else if (json_object_get(result, "at_most"))
        text_printf(out, "it is between %s and %s", string_at(result, "at_least"),
                    string_at(result, "at_most"));
    else
        text_printf(out, "no plan was found, and none is below %s", string_at(result, "at_least"));
}

static bool run_checked(Call *call, const Assertion *assertion, Error *error) {
    const AtomKind kind = call_kind(call);
    Text text = {0};
    text_printf(&text, "%s%s%s%s", assertion->subject, kind.facts ? " --facts" : "",
                kind.timed ? " --timed" : "", call->argument + strlen(assertion->subject));
    call_set(call, "assertion", json_taken(&text));
    if (!(is_about(assertion, "invariant") ? check_invariant(call, assertion->about, error)
          : is_of_any_length(assertion)    ? check_optimum(call, assertion, error)
                                           : check_figure(call, assertion, error)))
        return false;
    if (!json_is_false(json_object_get(call->result, "holds")))
        return true;
    write_finding(call->result, &text);
    if (is_of_any_length(assertion) && space_route(call->space)->count)
        text_append(&text, " under the route");
    error_set(error, ERROR_REFUSED, "assertion failed: %s, but %s",
              string_at(call->result, "assertion"), text_string(&text));
    text_free(&text);
    return false;
}

static bool run_assert(Call *call, Error *error) {
    Assertion assertion = {0};
    mpq_init(assertion.expected);
    const bool holds = parse_assertion(call->argument, &assertion, error) &&
                       check_flags(call, &assertion, error) && run_checked(call, &assertion, error);
    mpq_clear(assertion.expected);
    free(assertion.subject);
    free(assertion.about);
    free(assertion.relation);
    return holds;
}

static void render_assert(const json_t *result, Page *page) {
    const json_t *holds = json_object_get(result, "holds");
    if (json_is_false(holds) && !length_at(result, "steps") && !array_at(result, "plan"))
        return;
    page_write(page, json_is_true(holds) ? TONE_GOOD : TONE_BAD,
               json_is_true(holds)    ? "holds"
               : json_is_false(holds) ? "fails"
                                      : "undecided");
    page_line(page, ": %s", string_at(result, "assertion"));
    if (json_is_true(holds) && json_is_false(json_object_get(result, "any_plan")))
        page_line(page, "There is no plan at all here, so this says little. `why` explains.");
    if (json_is_null(holds) && json_object_get(result, "at_least")) {
        Text finding = {0};
        write_finding(result, &finding);
        page_line(page, "So far %s.", text_string(&finding));
        text_free(&finding);
    }
    page_way(page, result, "a state that breaks it");
    if (array_at(result, "plan"))
        page_plan(page, "A plan that breaks it", array_at(result, "plan"), "");
    page_trace_advice(page, result);
}

const Command ASSERT_COMMAND = {
    .name = "assert",
    .usage = "CLAIM",
    .summary = "fail with exit status 1 unless a figure or an invariant is as expected",
    .help =
        "A claim is `invariant FORMULA`, about all states that steps can reach, or WHAT OP VALUE. "
        "WHAT is `count [QUERY]`, `facets [PATTERN]` or `probability QUERY` over the current "
        "plans, or `shortest`, `cheapest` or `fastest` over those of any length. OP is <, <=, "
        "=, >= or >. The value may be a fraction, a decimal or a percentage, and is compared "
        "exactly. A file of assertions, run with -f, is a regression test for a domain.",
    .example = "assert count = 2\nassert facets --timed >= 4\nassert probability (sleep) = 0\n"
               "assert shortest = 3\nassert invariant (imply (talk-given) (at-aaai))",
    .argument = ARGUMENT_QUERY,
    .keywords = "count|facets|probability|shortest|cheapest|fastest|invariant",
    .flags = KIND_FLAGS,
    .takes = TAKES_LISTING,
    .run = run_assert,
    .render = render_assert,
};
