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

bool operator_runs(const Task *task, OperatorId id, const Word *state) {
    const Operator *op = &task->operators[id];
    if (operator_event(op) != EVENT_START)
        return false;
    char *text = text_format(RUNNING_PREFIX "%s", op->name.text);
    const FactId fact = task_find_fact(task, text);
    free(text);
    return fact != NO_ID && bitset_has(state, fact);
}

OperatorId next_timed_event(const Task *task, const Word *state) {
    uint32_t action = NO_ID;
    VECTOR_EACH (fact, task->at_rest.positive)
        if (!bitset_has(state, *fact) && internal_fact_action(task, *fact) < action)
            action = internal_fact_action(task, *fact);
    return action == NO_ID ? NO_ID
                           : task_find_operator(task, task->vocabulary->actions[action].name);
}

uint32_t task_own_fluent_count(const Task *task) {
    uint32_t count = 0;
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        count += !fluent_is_internal(task, fluent);
    return count;
}

static int compare_times(const void *left, const void *right, void *task) {
    const Operator *operators = ((const Task *)task)->operators;
    const Rational a = operators[*(const OperatorId *)left].event->left->number,
                   b = operators[*(const OperatorId *)right].event->left->number;
    return rational_compare(((const Task *)task)->rationals, RELATION_LESS, a, b) ? -1 : a != b;
}

IdVector timed_events(const Task *task) {
    IdVector events = {0};
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (operator_event(&task->operators[id]) == EVENT_TIMED)
            VECTOR_PUSH(events, id);
    if (events.count)
        sort_with(events.items, events.count, sizeof *events.items, compare_times, (void *)task);
    return events;
}
