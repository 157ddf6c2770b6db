/* Queries and patterns, against one small task. */
#include "harness.h"
#include "query/listing/pattern.h"
#include "task/vocabulary.h"

#include <string.h>

static void check_refusal(Error *error) {
    assert(error->kind == ERROR_INPUT || error->kind == ERROR_SIZE);
    check_safe(error->message);
    error_clear(error);
}

/* Its canonical spelling reads as the same query. Frees it. */
static void check_query(const Task *task, Query *query) {
    Query *again = NULL;
    Error error = {0};
    check_safe(query->text);
    if (query_parse(task, query->text, &again, &error)) {
        Plan plan = {0};
        VECTOR_PUSH(plan, task_find_operator(task, "(board goat east)"));
        VECTOR_PUSH(plan, task_find_operator(task, "(row east west)"));
        assert(strcmp(again->text, query->text) == 0);
        assert(query_holds(task, again, &plan) == query_holds(task, query, &plan));
        free(plan.items);
    }
    assert(error.kind == ERROR_NONE || error.kind == ERROR_SIZE);
    error_clear(&error);
    query_free(again);
    query_free(query);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const Task *task = fuzz_ferry();
    char *text = mem_strndup((const char *)data, size);
    Error error = {0};
    Query *query;
    if (query_parse(task, text, &query, &error))
        check_query(task, query);
    else
        check_refusal(&error);
    if (query_parse_step(task, text, 1, &query, &error))
        check_query(task, query);
    else
        check_refusal(&error);
    Pattern pattern;
    if (pattern_parse(task, text, (AtomKind){size % 2, size / 2 % 2}, &pattern, &error))
        pattern_free(&pattern);
    else
        check_refusal(&error);
    free(text);
    return 0;
}
