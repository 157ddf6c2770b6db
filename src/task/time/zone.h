/* Zones: all that the past of an event sequence says about the times of its future (Bengtsson and
 * Yi, "Timed automata: semantics, algorithms and tools", 2004).
 *
 * A zone is a canonical difference-bound matrix over time 0, the next event, and the end of each
 * running action. Time 0 is forgotten after the last timed literal, unless the zone is to keep it.
 * A sequence has a schedule exactly if each of its events leads to a zone. Equal zones have equal
 * numbers, so a state holds one as the value of a fluent. Any thread may use a table. */
#pragma once

#include "task/quantity.h"

/* An event with the values of its bounds, as in task/time/event.h. It has no padding. */
typedef struct {
    Word kind; /* an EventKind */
    Rational action, left, right;
} EventTiming;

/* Borrows the numbers. */
ZoneTable *zone_table_new(RationalTable *numbers);
/* Accepts NULL. */
void zone_table_free(ZoneTable *table);

/* Before any event. `deadline` is the time of the first timed literals, or undefined. */
Rational zone_initial(ZoneTable *table, Rational deadline, bool keeps_origin);
/* Undefined if no time is left for the event. */
Rational zone_after(ZoneTable *table, TimeRule rule, Rational zone, EventTiming event);
/* Of a zone that keeps time 0: the earliest time by which all running actions have ended and, if
 * that counts, the last event has happened. */
Rational zone_earliest_finish(ZoneTable *table, Rational zone, bool counts_last_event);
/* Likewise, the earliest time of that action's end, or of the next event if it is undefined. */
Rational zone_earliest(ZoneTable *table, Rational zone, Rational action);
/* Of zones with the same running actions: whether the first leaves all times that the second does.
 */
bool zone_includes(ZoneTable *table, Rational wider, Rational zone);

/* Numbers timings from 1, for a monitor to read. */
uint32_t zone_number_timing(ZoneTable *table, EventTiming event);
EventTiming zone_numbered_timing(ZoneTable *table, uint32_t number);
