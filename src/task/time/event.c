#include "task/time/event.h"

OperatorId running_operator(const Task *task, FactId fact) {
    const char *text = task->facts[fact].text;
    return fact_is_internal(task, fact) && !strncmp(text, RUNNING_PREFIX, strlen(RUNNING_PREFIX))
               ? task_find_operator(task, text + strlen(RUNNING_PREFIX))
               : NO_ID;
}

OperatorId operator_partner(const Task *task, OperatorId id) {
    const Operator *op = &task->operators[id];
    if (operator_event(op) == EVENT_END)
        return task_find_operator(task, op->name.text + strlen(END_PREFIX));
    if (operator_event(op) != EVENT_START)
        return NO_ID;
    char *text = text_format(END_PREFIX "%s", op->name.text);
    const OperatorId end = task_find_operator(task, text);
    free(text);
    return end;
}

uint32_t task_own_fluent_count(const Task *task) {
    uint32_t count = 0;
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        count += !fluent_is_internal(task, fluent);
    return count;
}
