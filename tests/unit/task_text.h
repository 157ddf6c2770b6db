/* Tasks and queries from text, for tests. Anything that fails, fails the test. */
#pragma once

#include "query/query.h"
#include "read/read.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

/* `text` holds a domain and its problem. */
static inline LoadedTask task_from_text(const char *text) {
    Budget budget;
    budget_init(&budget, NULL, 0, 0);
    Error error = {0};
    LoadedTask loaded = {0};
    Source *source;
    if (!source_decode("task.pddl", text, strlen(text), &source, &error) ||
        !read_task_sources(source, NULL, false, &budget, &loaded, &error))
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
