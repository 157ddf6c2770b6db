#include "space/settings.h"

#include "base/system/machine.h"
#include "task/size_limits.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

enum { MILLION = 1000000 };

/* Reads a decimal number in units of 1 / scale. What is past the limit stays past it. */
static bool read_amount(const char *text, uint64_t scale, uint64_t *amount) {
    if (!isdigit((unsigned char)*text))
        return false;
    for (*amount = 0; isdigit((unsigned char)*text); text++)
        if (*amount <= LIMIT_HORIZON * scale)
            *amount = *amount * 10 + (uint64_t)(*text - '0') * scale;
    if (*text == '.' && scale > 1)
        for (text++; isdigit((unsigned char)*text) && (scale > 1 || *text == '0'); text++) {
            scale = scale > 1 ? scale / 10 : 1;
            *amount += (uint64_t)(*text - '0') * scale;
        }
    return !*text;
}

static bool past_limit(Error *error) {
    return FAIL(error, ERROR_SIZE, "the horizon is past the limit of %d steps", LIMIT_HORIZON);
}

bool horizon_parse(const char *text, HorizonSpec *spec, Error *error) {
    if (strcasecmp(text, "auto") == 0) {
        *spec = (HorizonSpec){0};
        return true;
    }
    HorizonSpec read = {.kind = HORIZON_FIXED, .chosen = true};
    if (*text == '+')
        read.kind = HORIZON_PLUS;
    if (*text == 'x' || *text == 'X')
        read.kind = HORIZON_TIMES;
    const uint64_t scale = read.kind == HORIZON_TIMES ? MILLION : 1;
    if (!read_amount(text + (read.kind != HORIZON_FIXED), scale, &read.amount))
        return FAIL(error, ERROR_INPUT,
                    "'%s' is not a horizon: give steps (12), steps beyond the shortest plan (+2) "
                    "or a multiple of its length (x1.5)",
                    text);
    if (read.amount > LIMIT_HORIZON * scale)
        return past_limit(error);
    *spec = read;
    return true;
}

void horizon_write(HorizonSpec spec, Text *out) {
    if (spec.kind != HORIZON_TIMES) {
        text_printf(out, "%s%" PRIu64, spec.kind == HORIZON_PLUS ? "+" : "", spec.amount);
        return;
    }
    text_printf(out, "x%" PRIu64 "%s", spec.amount / MILLION, spec.amount % MILLION ? "." : "");
    for (uint64_t rest = spec.amount % MILLION; rest; rest = rest * 10 % MILLION)
        text_printf(out, "%" PRIu64, rest * 10 / MILLION);
}

bool horizon_steps(HorizonSpec spec, uint32_t shortest, uint32_t *steps, Error *error) {
    const uint64_t total = spec.kind == HORIZON_FIXED  ? spec.amount
                           : spec.kind == HORIZON_PLUS ? shortest + spec.amount
                                                       : shortest * spec.amount / MILLION;
    if (total > LIMIT_HORIZON)
        return past_limit(error);
    *steps = (uint32_t)total;
    return true;
}

bool settings_read_task(const Settings *settings, unsigned flags, Budget *budget,
                        LoadedTask *loaded, Error *error) {
    flags |=
        (settings->keep_noops ? READ_KEEP_NOOPS : 0) | (settings->sequential ? READ_SEQUENTIAL : 0);
    return read_task(settings->first_path, settings->second_path, flags, budget, loaded, error);
}

void settings_set_files(Settings *settings, const char *domain, const char *problem) {
    settings->first_path = domain ? domain : problem;
    settings->second_path = domain ? problem : NULL;
}

Settings settings_resumed(Settings saved, const Settings *given) {
    saved.threads = given->threads;
    saved.keep_noops |= given->keep_noops;
    saved.sequential |= given->sequential;
    saved.max_cost = given->max_cost_given ? given->max_cost : saved.max_cost;
    saved.horizon = given->horizon_given ? given->horizon : saved.horizon;
    saved.engine = given->engine_given ? given->engine : saved.engine;
    saved.seed = given->seed_given ? given->seed : saved.seed;
    saved.engine_given = given->engine_given;
    saved.seed_given = given->seed_given;
    return saved;
}

Settings settings_for_loading(Settings current) {
    current.horizon_given = current.max_cost_given = current.keep_noops = false;
    return current;
}

bool settings_horizon(const Settings *settings, const Query *cost_bound, Portfolio *portfolio,
                      Budget *budget, uint32_t *steps, Error *error) {
    if (settings_length_by_cost(settings))
        return cost_bound_horizon(portfolio, cost_bound, budget, steps, error);
    if (settings->horizon.kind == HORIZON_FIXED)
        return horizon_steps(settings->horizon, 0, steps, error);
    if (!portfolio_shortest(portfolio, (Constraints){0}, budget, error))
        return false;
    const uint32_t shortest = portfolio_bounds(portfolio, (Constraints){0}).at_least;
    return horizon_steps(settings->horizon, shortest == NO_ID ? 0 : shortest, steps, error);
}

unsigned settings_threads(const Settings *settings) {
    return settings->threads ? settings->threads : machine_cores();
}
