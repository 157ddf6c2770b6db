/* The events that the steps of a plan file stand for. */
#pragma once

#include "read/plan/plan_file.h"
#include "task/plan.h"

/* What is closer than this is one instant. */
enum { TIME_ROUNDING = TIME_SCALE / 1000000 };

typedef struct {
    uint32_t step;  /* of the file, from 1; 0 for timed literals that it does not list */
    EventKind kind; /* EVENT_START also for an action that has no end */
    OperatorId op;  /* NO_ID if grounding removed it */
    PlanTime time;  /* NO_TIME unless the file gives it */
} PlanEvent;

typedef VECTOR(PlanEvent) PlanEvents;

static inline bool same_instant(PlanTime a, PlanTime b) {
    return a != NO_TIME && b != NO_TIME && llabs(a - b) <= TIME_ROUNDING;
}

static inline bool file_gives_times(const Task *task, const PlanFile *file) {
    return task_has_time(task) && file->is_timed;
}

/* The events, with the timed literals that the file leaves out. Where it gives times they are in
 * that order, and lack the ends, whose times may depend on the state. Otherwise the timed literals
 * come last, and each start is followed by its end unless the file lists events. */
PlanEvents plan_events_of(const Task *task, const PlanFile *file);
/* Adds the end of the start at `position`, and gives its place. In one instant ends come first. */
size_t plan_events_add_end(const Task *task, PlanEvents *events, size_t position, PlanTime lasts);

/* The event's operator as it is spelt: "end:(bake a)". The caller frees it. */
char *plan_event_name(const Task *task, const PlanFile *file, PlanEvent event);
/* Appends "the end of step 3, (bake a)". */
void plan_event_write(const Task *task, const PlanFile *file, PlanEvent event, Text *out);
/* Undefined for NO_TIME. */
Rational plan_time_value(const Task *task, PlanTime time);
/* NO_TIME if it is undefined or too large. */
PlanTime plan_time_of(const Task *task, Rational value);
