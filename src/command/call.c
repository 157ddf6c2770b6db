/* What a handler reads: its arguments, and the space. */
#include "command/call.h"

#include "base/file.h"
#include "command/session.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

/* For SAT to find which plan is first, once it has found some plan. */
static const double FIRST_PLAN_SECONDS = 3, IMPATIENT_FIRST_PLAN_SECONDS = 0.5;

const Flag KIND_FLAGS[] = {FLAG_FACTS, FLAG_TIMED, {0}};

/* ---- Arguments ---- */

AtomKind call_kind(const Call *call) {
    return (AtomKind){call_flag(call, "--facts") != NULL, call_flag(call, "--timed") != NULL};
}

char *call_path(const char *argument) {
    const size_t length = strlen(argument);
    const bool quoted = length > 1 && strchr("\"'", *argument) && argument[length - 1] == *argument;
    char *path = quoted ? mem_strndup(argument + 1, length - 2) : mem_strdup(argument);
    const char *home = getenv("HOME");
    if (!home || strncmp(path, "~/", 2) != 0)
        return path;
    char *expanded = text_format("%s%s", home, path + 1);
    free(path);
    return expanded;
}

static bool same_file(const char *path, const char *other) {
    if (!other)
        return false;
    char *first = path_absolute(path), *second = path_absolute(other);
    const bool same = strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

bool call_output_path(const Call *call, const char *argument, char **path, Error *error) {
    const LoadedTask *loaded = space_loaded(call->space);
    *path = call_path(argument);
    if (!same_file(*path, loaded->domain_path) && !same_file(*path, loaded->problem_path))
        return true;
    error_set(error, ERROR_INPUT, "%s is a file of the task itself, and is not overwritten", *path);
    free(*path);
    *path = NULL;
    return false;
}

bool call_number(const char *text, const char *what, uint64_t low, uint64_t high, uint64_t *number,
                 Error *error) {
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    if (isdigit((unsigned char)*text) && !*end && !errno && low <= *number && *number <= high)
        return true;
    if (high == UINT64_MAX && !errno)
        return FAIL(error, ERROR_INPUT, "%s must be a whole number, not '%s'", what, text);
    return FAIL(error, ERROR_INPUT, "%s must be a number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                what, low, high, text);
}

bool call_misused(const Call *call, Error *error) {
    const Command *command = call->command;
    const bool bare = !command->usage || !*command->usage;
    return bare ? FAIL(error, ERROR_INPUT, "%s takes no argument", command->name)
                : FAIL(error, ERROR_INPUT, "usage: %s %s", command->name, command->usage);
}

/* ---- Asking the space ---- */

bool call_scope(Call *call, PlanScope *scope, Error *error) {
    return space_scope(call->space, call->budget, scope, error);
}

bool call_query_scope(Call *call, const char *text, Query **query, PlanScope *scope, Error *error) {
    *query = NULL;
    if (*text && !query_parse(call->task, text, query, error))
        return false;
    if (!call_scope(call, scope, error)) {
        query_free(*query);
        return false;
    }
    *scope = *query ? scope_with(*scope, *query) : scope_with_entries(*scope, &(Entries){0});
    if (*query)
        call_set(call, "query", json_text((*query)->text));
    return true;
}

bool call_has_circuit(const Call *call, PlanScope scope) {
    return space_settings(call->space)->engine != ENGINE_SAT &&
           portfolio_counts_at_hand(call->portfolio, scope);
}

double call_seconds_left(const Call *call) {
    double left = INFINITY;
    for (const Budget *budget = call->budget; budget; budget = budget->parent)
        if (budget->deadline > 0)
            left = fmin(left, budget->deadline - budget_now());
    return left;
}

bool call_await_circuit(Call *call, PlanScope scope, double seconds) {
    Session *session = call->session;
    if (session->awaited_horizon != scope.horizon)
        session->seconds_awaited = 0;
    session->awaited_horizon = scope.horizon;
    const bool ready = portfolio_circuit(call->portfolio, scope.horizon);
    /* At most half the time that is left, so that the answer at hand can still be given. */
    const double left =
        fmin(call_seconds_left(call) / 2, ready ? seconds : seconds - session->seconds_awaited);
    if (left <= 0 || (!ready && call->request->impatient))
        return false;
    Budget grace;
    budget_init(&grace, call->budget, left, 0);
    Error error = {0};
    PlanSet *set;
    const double start = budget_now();
    const bool made = portfolio_view(call->portfolio, scope, &grace, &set, &error);
    if (!portfolio_circuit(call->portfolio, scope.horizon))
        session->seconds_awaited += budget_now() - start;
    error_clear(&error);
    return made;
}

bool call_may_count(Call *call, PlanScope scope, Error *error) {
    if (!call->request->impatient ||
        portfolio_circuit_status(call->portfolio, scope.horizon) != CIRCUIT_PENDING)
        return true;
    call_set(call, "pending", json_true());
    return FAIL(error, ERROR_TIME, "not finished: the circuit is not compiled yet");
}

bool call_view(Call *call, PlanScope scope, PlanSet **set, Error *error) {
    return call_may_count(call, scope, error) &&
           portfolio_view(call->portfolio, scope, call->budget, set, error);
}

bool call_exists(Call *call, PlanScope scope, bool *exists, Error *error) {
    return any_plan_with(call->portfolio, scope, NULL, call->budget, exists, error);
}

bool call_witness(Call *call, PlanScope scope, Existence *answer, bool *first, Error *error) {
    if (!portfolio_exists(call->portfolio, scope, call->budget, answer, error))
        return false;
    const Engine finder = portfolio_take_answerer(call->portfolio);
    call_set(call, "engine", json_string(engine_name(finder)));
    *first = finder == ENGINE_DDNNF;
    if (*first || !answer->exists)
        return true;
    Budget moment;
    budget_init(&moment, call->budget,
                call->request->impatient ? IMPATIENT_FIRST_PLAN_SECONDS : FIRST_PLAN_SECONDS, 0);
    Existence better;
    *first = portfolio_first_plan(call->portfolio, scope, &moment, &better, error);
    if (!*first && error->kind != ERROR_CANCELLED) {
        error_clear(error);
        return true;
    }
    existence_free(answer);
    *answer = better;
    return *first;
}
