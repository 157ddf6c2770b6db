#include "task/vocabulary.h"

#include <string.h>

uint32_t task_find_object(const Task *task, const char *name) {
    for (uint32_t id = 0; id < task->vocabulary->object_count; id++)
        if (strcmp(task->vocabulary->objects[id], name) == 0)
            return id;
    return NO_ID;
}

static int compare_with_name(const void *text, const void *name) {
    return strcmp(text, ((const AtomName *)name)->text);
}

/* Searches `count` items from `first` on, which start with their AtomName. */
static uint32_t find_name(const void *items, size_t size, uint32_t first, uint32_t count,
                          const char *text) {
    const char *all = items;
    const char *found = bsearch(text, all + first * size, count, size, compare_with_name);
    return found ? (uint32_t)((size_t)(found - all) / size) : NO_ID;
}

FactId task_find_fact(const Task *task, const char *text) {
    const uint32_t basic = task->basic_fact_count, derived = task->fact_count - basic;
    const FactId fact = find_name(task->facts, sizeof(AtomName), 0, basic, text);
    return fact != NO_ID ? fact : find_name(task->facts, sizeof(AtomName), basic, derived, text);
}

OperatorId task_find_operator(const Task *task, const char *text) {
    return find_name(task->operators, sizeof(Operator), 0, task->operator_count, text);
}

OperatorId task_find_idle_operator(const Task *task, const char *text) {
    return find_name(task->operators, sizeof(Operator), task->operator_count, task->idle_count,
                     text);
}

Quantity task_function_term(const Task *task, const uint32_t *key, size_t count) {
    const Vocabulary *names = task->vocabulary;
    const uint32_t id = intern_find(&names->term_keys, key, count * sizeof *key);
    if (id != NO_ID && names->terms[id].fluent != NO_ID)
        return (Quantity){.kind = QUANTITY_FLUENT, .fluent = names->terms[id].fluent};
    return (Quantity){.kind = QUANTITY_NUMBER,
                      .number = id == NO_ID ? RATIONAL_UNDEFINED : names->terms[id].initial};
}

bool symbols_have(const Symbol *symbols, uint32_t count, const char *name) {
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(symbols[i].name, name) == 0)
            return true;
    return false;
}
