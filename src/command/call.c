/* What a handler reads: its arguments, and the space. */
#include "command/call.h"

#include "base/system/file.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

const Flag KIND_FLAGS[] = {FLAG_FACTS, FLAG_TIMED, {0}};

void call_storage_free(CallStorage *storage) {
    query_free(storage->query);
    scope_release(&storage->narrowed);
    free(storage->path);
}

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

bool call_plan_is_steps(const char *text) {
    text += strspn(text, " ");
    return *text == '(' || *text == '\0' || !strncmp(text, "at:", strlen("at:")) ||
           !strncmp(text, "end:(", strlen("end:("));
}

bool call_read_plan(const Task *task, const char *what, const char *value, PlanFile *file,
                    Error *error) {
    char *text = call_path(value);
    Source *source;
    const bool read = call_plan_is_steps(text)
                          ? source_decode(what, text, strlen(text), &source, error) &&
                                plan_file_find(task, source, 0, file, error)
                          : plan_file_load(task, text, 0, file, error);
    free(text);
    return read;
}

bool call_may_replace(const Call *call, const char *path, Error *error) {
    if (call->request->shares_files && strncmp(path, "/dev/", strlen("/dev/")) != 0)
        return FAIL(error, ERROR_INPUT,
                    "every problem would write %s; {} in a file's name stands for the problem's",
                    path);
    call->outcome->would_replace = call->request->ask_first && file_is_foreign(path);
    return !call->outcome->would_replace || FAIL(error, ERROR_INPUT, "%s exists already", path);
}

const char *call_output_path(Call *call, const char *argument, Error *error) {
    const LoadedTask *loaded = space_loaded(call->space);
    const char *path = call->storage.path = call_path(argument);
    call_set(call, "file", json_text(path));
    if ((loaded->domain_path && file_is_same(path, loaded->domain_path)) ||
        file_is_same(path, loaded->problem_path)) {
        error_set(error, ERROR_INPUT, "%s is a file of the task itself, and is not overwritten",
                  path);
        return NULL;
    }
    return call_may_replace(call, path, error) ? path : NULL;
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
    return FAIL(error, ERROR_INPUT,
                "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", what, low,
                high, text);
}

bool call_misused(const Call *call, Error *error) {
    const Command *command = call->command;
    return !command->usage || !*command->usage
               ? FAIL(error, ERROR_INPUT, "%s takes no argument", command->name)
               : FAIL(error, ERROR_INPUT, "usage: %s %s", command->name, command->usage);
}

/* ---- Asking the space ---- */

bool call_scope(Call *call, PlanScope *scope, Error *error) {
    return space_scope(call->space, call->budget, scope, error);
}

bool call_parse_query(Call *call, const char *text, Error *error) {
    Query *query = NULL;
    if (*text && !query_parse(call->task, text, &query, error))
        return false;
    query_free(call->storage.query);
    call->storage.query = query;
    if (query)
        call_set(call, "query", json_text(query->text));
    return true;
}

PlanScope call_narrow(Call *call, PlanScope scope) {
    scope_release(&call->storage.narrowed);
    return call->storage.narrowed = scope_with(scope, call->storage.query);
}

bool call_may_count(Call *call, PlanScope scope, Error *error) {
    if (!call->request->impatient || call->so_far ||
        portfolio_circuit_status(call->portfolio, scope) != CIRCUIT_PENDING)
        return true;
    call_set(call, "pending", json_true());
    return FAIL(error, ERROR_TIME, "not finished: the circuit is not compiled yet");
}

bool call_view(Call *call, PlanScope scope, PlanSet **set, Error *error) {
    return call_may_count(call, scope, error) &&
           portfolio_view(call->portfolio, scope, call->budget, set, error);
}
