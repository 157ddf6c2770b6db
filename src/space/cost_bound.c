#include "space/cost_bound.h"

#include "portfolio/costs.h"
#include "task/size_limits.h"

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
    const size_t whole = strspn(at, "0123456789"), point = at[whole] == '.';
    const size_t places = strspn(at + whole + point, "0123456789");
    if (!(whole + places) || at[whole + point + places])
        return FAIL(error, ERROR_INPUT,
                    "'%s' is not a cost bound: give a cost (50), an amount beyond the cheapest "
                    "plan's (+5), a multiple of that (x1.2), or none",
                    text);
    if (whole + places > MOST_DIGITS)
        return FAIL(error, ERROR_SIZE, "the cost bound is past the limit of %d digits",
                    MOST_DIGITS);
    for (; *at; at++)
        if (*at != '.')
            read.digits = read.digits * 10 + (uint64_t)(*at - '0');
    for (read.places = (unsigned)places; read.places && read.digits % 10 == 0; read.places--)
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
}

/* Every cost is a whole number of the task's units, so rounding down to one loses no plan. */
static Cost amount_of(const Task *task, CostSpec spec, Cost cheapest) {
    mpz_t amount;
    mpz_init_set_si(amount, spec.kind == COST_TIMES ? cheapest : task->cost_scale);
    mpz_mul_ui(amount, amount, spec.digits);
    mpz_fdiv_q_ui(amount, amount, denominator(spec));
    mpz_add_ui(amount, amount, spec.kind == COST_PLUS ? (uint64_t)cheapest : 0);
    const Cost most = mpz_fits_slong_p(amount) ? mpz_get_si(amount) : INT64_MAX;
    mpz_clear(amount);
    return most;
}

bool cost_bound_resolve(Portfolio *portfolio, CostSpec spec, Budget *budget, CostBound *bound,
                        Error *error) {
    const Task *task = analysis_task(portfolio_analysis(portfolio));
    bool exists = false;
    Cost cheapest = 0;
    if ((spec.kind == COST_PLUS || spec.kind == COST_TIMES) &&
        !portfolio_cheapest(portfolio, (Constraints){0}, budget, &exists, &cheapest, error))
        return false;
    *bound = (CostBound){.cheapest = exists ? cheapest : -1};
    if (spec.kind == COST_NONE)
        return true;
    Text text = {0};
    text_append(&text, "cost <= ");
    cost_write(task, amount_of(task, spec, cheapest), &text);
    const bool parsed = query_parse(task, text_string(&text), &bound->query, error);
    text_free(&text);
    return parsed;
}

bool cost_bound_horizon(Portfolio *portfolio, const Query *bound, Budget *budget, uint32_t *horizon,
                        Error *error) {
    const Task *task = analysis_task(portfolio_analysis(portfolio));
    Cost steps = bound->high / task->cost_scale;
    if (task->has_costs) {
        uint32_t longest;
        if (!portfolio_longest(portfolio, bound->high, budget, &longest, error))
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
