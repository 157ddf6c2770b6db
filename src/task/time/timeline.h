/* The earliest times of a growing event sequence, if each event waits only for those that it does
 * not commute with (Coles, Coles, Fox and Long, "Forward-chaining partial-order planning", ICAPS
 * 2010). Sorted by those times, the events have the same effects as in the sequence.
 *
 * For speed its times are rounded, so whatever is made from them must be checked with zones. */
#pragma once

#include "task/plan.h"
#include "task/time/footprint.h"

/* A time, in units that measure the usual decimals and fractions exactly. */
typedef int64_t Instant;
#define INSTANTS_PER_UNIT INT64_C(2520000000)
#define INSTANT_NEVER (INT64_MAX / 4)
/* More than the gaps between a plan's events add up to, and less than any real difference. */
#define TIMELINE_SLACK (INSTANTS_PER_UNIT / 20000)

/* Rounded down. INSTANT_NEVER for what is undefined, and at most half of that otherwise. */
Instant instant_of(const Task *task, Rational time);

typedef struct {
    OperatorId op;
    uint32_t partner; /* a start's end or NO_ID, and an end's start; otherwise itself */
    Instant time;
    Instant least, most; /* of its duration */
    uint32_t first_wait, first_use, first_delay;
} TimelineEvent;

typedef struct {
    uint32_t variable, event;
    uint32_t previous; /* use of the variable, or NO_ID */
    uint32_t rival;    /* the latest one before it with which it does not commute, or NO_ID */
    uint8_t way;
} VariableUse;

typedef struct {
    const Task *task;
    uint32_t fixed;
    const Word *ordered;
    VECTOR(TimelineEvent) events;
    IdVector waits; /* the events that each waits for */
    VECTOR(VariableUse) uses;
    uint32_t *latest_use; /* by variable */
    VECTOR(struct Delay {
        uint32_t event;
        Instant from;
    })
    delays; /* to undo them */
    Footprint footprint;
} Timeline;

/* The first `fixed` events stay first and in their order. The operators in `ordered`, which is
 * borrowed and may be NULL, keep their order too. With --sequential all do. */
Timeline timeline_new(const Task *task, uint32_t fixed, const Word *ordered);
void timeline_free(Timeline *timeline);

/* Adds an event that applies in the state, times aside. False, and no change, if it has no time. */
bool timeline_push(Timeline *timeline, OperatorId id, const Word *state);
/* Goes back to so many events. */
void timeline_truncate(Timeline *timeline, size_t count);

/* Of the last event that is no timed one. */
Instant timeline_finish(const Timeline *timeline);
/* By fact: the times of the last event that changes it, and of the last that uses it at all. Both
 * are no less than what it returns, the time from which further events can happen. */
Instant timeline_fact_times(const Timeline *timeline, Instant *changed, Instant *used);
/* The events, sorted by their times. */
Plan timeline_sorted(const Timeline *timeline);

static inline Instant later_of(Instant a, Instant b) {
    return a > b ? a : b;
}
