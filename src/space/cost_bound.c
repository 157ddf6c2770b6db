#include "space/cost_bound.h"

#include "portfolio/portfolio.h"
#include "task/size_limits.h"
#include "task/state.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

enum { MOST_DIGITS = 18 };

bool cost_spec_parse(const char *text, CostSpec *spec, Error *error) {
    if (strcasecmp(text, "none") == 0) {
        *spec = (CostSpec){0};
        return true;
    }
    CostSpec read = {.kind = *text == '+'                           ? COST_PLUS
                             : tolower((unsigned char)*text) == 'x' ? COST_TIMES
                                                                    : COST_FIXED};
    const char *at = text + (read.kind != COST_FIXED);
    const size_t whole = strspn(at, "0123456789");
    const bool is_fraction = at[whole] == '/', point = is_fraction || at[whole] == '.';
    const size_t places = strspn(at + whole + point, "0123456789");
    if (!(whole + places) || at[whole + point + places] ||
        (is_fraction && (!whole || strspn(at + whole + 1, "0") == places)))
        return FAIL(
            error, ERROR_INPUT,
            "'%s' is not a cost bound: give a cost (50 or 2/3), an amount beyond the cheapest "
            "plan's (+5), a multiple of that (x1.2), or none",
            text);
    if (whole + places > MOST_DIGITS)
        return FAIL(error, ERROR_SIZE, "the cost bound is past the limit of %d digits",
                    MOST_DIGITS);
    for (; *at && *at != '/'; at++)
        if (*at != '.')
            read.digits = read.digits * 10 + (uint64_t)(*at - '0');
    read.divisor = is_fraction ? strtoull(at + 1, NULL, 10) : 0;
    for (read.places = is_fraction ? 0 : (unsigned)places; read.places && read.digits % 10 == 0;
         read.places--)
        read.digits /= 10;
    *spec = read;
    return true;
}

static uint64_t denominator(CostSpec spec) {
    uint64_t power = 1;
    while (spec.places--)
        power *= 10;
    return power;
}

void cost_spec_write(CostSpec spec, Text *out) {
    static const char *const SIGNS[] = {"none", "", "+", "x"};
    text_append(out, SIGNS[spec.kind]);
    if (spec.kind != COST_NONE)
        text_printf(out, "%" PRIu64, spec.digits / denominator(spec));
    if (spec.places)
        text_printf(out, ".%0*" PRIu64, (int)spec.places, spec.digits % denominator(spec));
    if (spec.divisor)
        text_printf(out, "/%" PRIu64, spec.divisor);
}

static Query *bound_of(const Task *task, CostSpec spec, Cost cheapest) {
    RationalTable *table = task->rationals;
    Rational amount = rational_fraction(table, (int64_t)spec.digits,
                                        (int64_t)(spec.divisor ? spec.divisor : denominator(spec)));
    if (spec.kind != COST_FIXED)
        amount =
            rational_combine(table, spec.kind == COST_PLUS ? ARITHMETIC_ADD : ARITHMETIC_MULTIPLY,
                             amount, cost_value(task, cheapest));
    Query *bound = query_bound(task, QUERY_COST, RELATION_AT_MOST, amount);
    unsigned places;
    if (!rational_is_decimal(table, cost_value(task, 1), &places))
        return bound;
    /* Rounding down to the costs' last place loses no plan. */
    amount = cost_value(task, bound->high);
    query_free(bound);
    return query_bound(task, QUERY_COST, RELATION_AT_MOST, amount);
}

bool cost_bound_resolve(Portfolio *portfolio, CostSpec spec, Budget *budget, CostBound *bound,
                        Error *error) {
    const Task *task = analysis_task(portfolio_analysis(portfolio));
    Existence best = {0};
    Cost cheapest = 0;
    if (spec.kind != COST_NONE && !task_costs_comparable(task, error))
        return false;
    const bool done =
        (spec.kind != COST_PLUS && spec.kind != COST_TIMES) ||
        portfolio_cheapest(portfolio, (Constraints){0}, budget, &best, &cheapest, error);
    existence_free(&best);
    if (!done)
        return false;
    *bound = (CostBound){spec.kind == COST_NONE ? NULL
                                                : bound_of(task, spec, best.exists ? cheapest : 0),
                         best.exists ? cheapest : -1};
    return true;
}

bool cost_bound_horizon(Portfolio *portfolio, const Query *bound, Budget *budget, uint32_t *horizon,
                        Error *error) {
    const Task *task = analysis_task(portfolio_analysis(portfolio));
    Cost steps = bound->high / task->cost_scale;
    if (task->has_costs) {
        uint32_t longest;
        if (!portfolio_longest(portfolio, bound, budget, &longest, error))
            return false;
        if (longest == NO_HORIZON)
            return FAIL(error, ERROR_INPUT,
                        "there are endlessly many plans with %s, since free operators can go round "
                        "in a loop. Give a horizon too, with -H or `horizon`.",
                        bound->text);
        steps = longest;
    }
    if (steps > LIMIT_HORIZON)
        return FAIL(error, ERROR_SIZE,
                    "%s allows plans past the limit of %d steps. Give a horizon too, with -H or "
                    "`horizon`.",
                    bound->text, LIMIT_HORIZON);
    *horizon = (uint32_t)steps;
    return true;
}
