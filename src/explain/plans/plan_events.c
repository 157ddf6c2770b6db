#include "explain/plans/plan_events.h"

#include "task/time/event.h"

Rational plan_time_value(const Task *task, PlanTime time) {
    return time == NO_TIME ? RATIONAL_UNDEFINED
                           : rational_fraction(task->rationals, time, TIME_SCALE);
}

PlanTime plan_time_of(const Task *task, Rational value) {
    PlanTime time;
    bool exact;
    return rational_scale(task->rationals, value, TIME_SCALE, &time, &exact) ? time : NO_TIME;
}

static bool comes_before(PlanEvent a, PlanEvent b) {
    static const int RANKS[] = {[EVENT_END] = 0, [EVENT_TIMED] = 1, [EVENT_START] = 2};
    return same_instant(a.time, b.time) ? RANKS[a.kind] < RANKS[b.kind] : a.time < b.time;
}

/* Puts it where its time belongs, but not before `first`. */
static size_t insert_by_time(PlanEvents *events, size_t first, PlanEvent event) {
    size_t place = events->count;
    VECTOR_PUSH(*events, event);
    for (; place > first && comes_before(event, events->items[place - 1]); place--)
        events->items[place] = events->items[place - 1];
    events->items[place] = event;
    return place;
}

static PlanEvent end_of(const Task *task, PlanEvent start, PlanTime time) {
    return (PlanEvent){start.step, EVENT_END,
                       start.op == NO_ID ? NO_ID : operator_partner(task, start.op), time};
}

size_t plan_events_add_end(const Task *task, PlanEvents *events, size_t position, PlanTime lasts) {
    const PlanEvent start = events->items[position];
    const PlanTime time = lasts > INT64_MAX - start.time ? INT64_MAX : start.time + lasts;
    return insert_by_time(events, position + 1, end_of(task, start, time));
}

static bool lists_operator(const PlanEvents *events, OperatorId id) {
    VECTOR_EACH (event, *events)
        if (event->op == id)
            return true;
    return false;
}

static void add_timed_events(const Task *task, bool by_time, PlanEvents *events) {
    const size_t listed = events->count;
    for (OperatorId id = 0; task->first_timed && id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        if (operator_event(op) != EVENT_TIMED || lists_operator(events, id))
            continue;
        const PlanTime time = plan_time_of(task, op->event->left->number);
        insert_by_time(events, by_time ? 0 : listed,
                       (PlanEvent){0, EVENT_TIMED, id, time == NO_TIME ? INT64_MAX : time});
    }
    for (size_t i = listed; !by_time && i < events->count; i++)
        events->items[i].time = NO_TIME;
}

PlanEvents plan_events_of(const Task *task, const PlanFile *file) {
    const bool by_time = file_gives_times(task, file);
    PlanEvents events = {0};
    for (uint32_t i = 0; i < file->steps.count; i++) {
        const PlanStep *step = &file->steps.items[i];
        const OperatorId id = task_find_operator(task, step->text);
        const PlanEvent event = {i + 1, step->kind == EVENT_WHOLE ? EVENT_START : step->kind,
                                 id == NO_ID ? task_find_idle_operator(task, step->text) : id,
                                 by_time || !task_has_time(task) ? step->start : NO_TIME};
        VECTOR_PUSH(events, event);
        if (!by_time && !file->lists_events && id != NO_ID &&
            operator_event(&task->operators[id]) == EVENT_START)
            VECTOR_PUSH(events, end_of(task, event, NO_TIME));
    }
    add_timed_events(task, by_time, &events);
    return events;
}

char *plan_event_name(const Task *task, const PlanFile *file, PlanEvent event) {
    if (!event.step)
        return mem_strdup(task->operators[event.op].name.text);
    return text_format("%s%s", event.kind == EVENT_END && !file->lists_events ? END_PREFIX : "",
                       file->steps.items[event.step - 1].text);
}

void plan_event_write(const Task *task, const PlanFile *file, PlanEvent event, Text *out) {
    if (!event.step) {
        text_printf(out, "the timed event %s", task->operators[event.op].name.text);
        return;
    }
    const bool is_start =
        event.op != NO_ID && operator_event(&task->operators[event.op]) == EVENT_START;
    text_printf(out, "%sstep %u, %s",
                file->lists_events        ? ""
                : event.kind == EVENT_END ? "the end of "
                : is_start                ? "the start of "
                                          : "",
                event.step, file->steps.items[event.step - 1].text);
}
