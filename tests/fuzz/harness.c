#include "harness.h"

#include "base/unicode.h"

#include <string.h>

static const char PATH[] = "/nonexistent/input";
/* An input that grounds for longer teaches the fuzzer nothing more. */
static const double SECONDS = 0.2;

Source *fuzz_source(const uint8_t *data, size_t size) {
    Source *source = NULL;
    Error error = {0};
    if (!source_decode(PATH, (const char *)data, size, &source, &error))
        check_error(&error);
    return source;
}

void fuzz_task(Source *source) {
    Budget budget;
    budget_init(&budget, NULL, SECONDS, 0);
    LoadedTask loaded;
    Error error = {0};
    if (!read_task_sources(source, NULL, source->length % 2, &budget, &loaded, &error)) {
        check_safe(error.message);
        check_error(&error);
        return;
    }
    check_safe(text_string(&loaded.warnings));
    check_task(loaded.task);
    loaded_task_free(&loaded);
}

void check_safe(const char *text) {
    char *safe = unicode_safe_lines(text);
    assert(strcmp(safe, text) == 0);
    free(safe);
}

void check_error(Error *error) {
    assert(error->kind != ERROR_NONE && error->message[0]);
    assert(error->kind != ERROR_INPUT || strncmp(error->message, PATH, strlen(PATH)) == 0);
    error_clear(error);
}
