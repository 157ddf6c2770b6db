/* Tasks and queries from text, for tests. Anything that fails, fails the test. */
#pragma once

#include "query/query.h"
#include "read/read.h"

#include <setjmp.h>
#include <stdio.h>
#include <unistd.h>

#include <cmocka.h>

/* `text` holds a domain and its problem. */
static inline LoadedTask task_from_text(const char *text) {
    const char *folder = getenv("TMPDIR");
    char *path = text_format("%s/planscope-XXXXXX", folder ? folder : "/tmp");
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
    Budget budget;
    budget_init(&budget, NULL, 0, 0);
    Error error = {0};
    LoadedTask loaded;
    const bool ok = read_task(path, NULL, false, &budget, &loaded, &error);
    unlink(path);
    free(path);
    if (!ok)
        fail_msg("%s", error.message);
    return loaded;
}

static inline Query *query_from_text(const Task *task, const char *text) {
    Error error = {0};
    Query *query;
    if (!query_parse(task, text, &query, &error))
        fail_msg("%s", error.message);
    return query;
}
