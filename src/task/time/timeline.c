#include "task/time/timeline.h"

#include "base/ticks.h"
#include "task/quantity.h"
#include "task/state.h"
#include "task/time/event.h"

/* Between events that must differ in time. It outweighs the rounding of a few durations. */
enum { GAP = 16 };

Instant instant_of(const Task *task, Rational time) {
    Instant units;
    bool exact;
    if (!time)
        return INSTANT_NEVER;
    if (!rational_scale(task->rationals, time, INSTANTS_PER_UNIT, &units, &exact) ||
        units > INSTANT_NEVER / 2)
        return INSTANT_NEVER / 2;
    return later_of(0, units - !exact);
}

Timeline timeline_new(const Task *task, uint32_t fixed, const Word *ordered) {
    /* One more variable keeps the ordered operators apart. */
    return (Timeline){.task = task,
                      .fixed = task->sequential ? UINT32_MAX : fixed,
                      .ordered = ordered,
                      .latest_use =
                          ids_new_unset((size_t)task->fact_count + task->fluent_count + 1),
                      .footprint = footprint_new(task)};
}

void timeline_free(Timeline *timeline) {
    VECTOR_FREE(timeline->events);
    VECTOR_FREE(timeline->waits);
    VECTOR_FREE(timeline->uses);
    VECTOR_FREE(timeline->delays);
    free(timeline->latest_use);
    footprint_free(&timeline->footprint);
}

static EventKind kind_of(const Timeline *timeline, const TimelineEvent *event) {
    return operator_event(&timeline->task->operators[event->op]);
}

/* With --sequential a step lasts. */
static Instant over_at(const Timeline *timeline, const TimelineEvent *event) {
    return event->time + (timeline->task->sequential && kind_of(timeline, event) == EVENT_WHOLE
                              ? event->least
                              : 0);
}

/* Makes the last event wait for the latest run of uses that it does not commute with. */
static void add_use(Timeline *timeline, uint32_t variable, uint8_t way) {
    const VariableUse *uses = timeline->uses.items;
    const uint32_t previous = timeline->latest_use[variable];
    const uint32_t rival = previous != NO_ID && uses_commute(uses[previous].way, way)
                               ? uses[previous].rival
                               : previous;
    for (uint32_t use = rival; rival != NO_ID && use != uses[rival].rival; use = uses[use].previous)
        if (timeline->waits.count == VECTOR_LAST(timeline->events).first_wait ||
            VECTOR_LAST(timeline->waits) != uses[use].event)
            VECTOR_PUSH(timeline->waits, uses[use].event);
    timeline->latest_use[variable] = (uint32_t)timeline->uses.count;
    VECTOR_PUSH(timeline->uses, (VariableUse){variable, (uint32_t)timeline->events.count - 1,
                                              previous, rival, way});
}

static Instant earliest_time(const Timeline *timeline, uint32_t index) {
    const TimelineEvent *events = timeline->events.items, *event = &events[index];
    const size_t end =
        index + 1 < timeline->events.count ? event[1].first_wait : timeline->waits.count;
    Instant time = event->time;
    for (size_t i = event->first_wait; i < end; i++)
        time = later_of(time, over_at(timeline, &events[timeline->waits.items[i]]) + GAP);
    ticks_add(6 + 3 * (end - event->first_wait));
    return event->partner < index
               ? later_of(time, events[event->partner].time + events[event->partner].least)
               : time;
}

static void delay(Timeline *timeline, uint32_t index, Instant time) {
    VECTOR_PUSH(timeline->delays, (struct Delay){index, timeline->events.items[index].time});
    timeline->events.items[index].time = time;
}

/* Gives the last event its time. An end that is late delays its start, and all that waits for that.
 * If this comes round to the last event, it would never stop. */
static bool settle_times(Timeline *timeline) {
    TimelineEvent *events = timeline->events.items;
    const uint32_t last = (uint32_t)timeline->events.count - 1;
    bool is_placed = false;
    for (uint32_t index = last; index <= last; is_placed = true) {
        const TimelineEvent *event = &events[index];
        const Instant time = earliest_time(timeline, index);
        if (time > event->time) {
            if ((is_placed && index == last) || kind_of(timeline, event) == EVENT_TIMED ||
                time >= INSTANT_NEVER)
                return false;
            delay(timeline, index, time);
        }
        if (event->partner < index &&
            time - events[event->partner].most > events[event->partner].time)
            delay(timeline, index = event->partner, time - events[event->partner].most);
        index++;
    }
    return true;
}

static uint32_t open_start(const Timeline *timeline, Rational action) {
    const TimelineEvent *event = &VECTOR_LAST(timeline->events);
    while (event->partner != NO_ID || timeline->task->operators[event->op].event->number != action)
        event--;
    return (uint32_t)(event - timeline->events.items);
}

bool timeline_push(Timeline *timeline, OperatorId id, const Word *state) {
    const Task *task = timeline->task;
    const uint32_t index = (uint32_t)timeline->events.count;
    const EventTiming timing = event_timing(task, task->operators[id].event, state);
    TimelineEvent event = {.op = id,
                           .partner = index,
                           .least = instant_of(task, timing.left),
                           .most = instant_of(task, timing.right),
                           .first_wait = (uint32_t)timeline->waits.count,
                           .first_use = (uint32_t)timeline->uses.count,
                           .first_delay = (uint32_t)timeline->delays.count};
    if (timing.kind == EVENT_TIMED)
        event.time = event.least;
    if (timing.kind == EVENT_START && timing.right != rational_of(0))
        event.partner = NO_ID;
    if (timing.kind == EVENT_END) {
        event.partner = open_start(timeline, timing.action);
        timeline->events.items[event.partner].partner = index;
    }
    VECTOR_PUSH(timeline->events, event);
    if (index && timeline->fixed)
        VECTOR_PUSH(timeline->waits, (index < timeline->fixed ? index : timeline->fixed) - 1);
    Footprint *footprint = &timeline->footprint;
    footprint_take(footprint, id, state);
    VECTOR_EACH (variable, footprint->variables)
        add_use(timeline, *variable, footprint->uses[*variable]);
    if (timeline->ordered && bitset_has(timeline->ordered, id))
        add_use(timeline, task->fact_count + task->fluent_count, USE_ALL);
    ticks_add(100 + 10 * footprint->variables.count);
    if (timing.left && settle_times(timeline))
        return true;
    timeline_truncate(timeline, index);
    return false;
}

void timeline_truncate(Timeline *timeline, size_t count) {
    TimelineEvent *events = timeline->events.items;
    while (timeline->events.count > count) {
        const TimelineEvent event = VECTOR_POP(timeline->events);
        if (event.partner < timeline->events.count)
            events[event.partner].partner = NO_ID;
        while (timeline->uses.count > event.first_use) {
            const VariableUse use = VECTOR_POP(timeline->uses);
            timeline->latest_use[use.variable] = use.previous;
        }
        while (timeline->delays.count > event.first_delay) {
            const struct Delay undone = VECTOR_POP(timeline->delays);
            events[undone.event].time = undone.from;
        }
        timeline->waits.count = event.first_wait;
    }
}

Instant timeline_finish(const Timeline *timeline) {
    Instant finish = 0;
    VECTOR_EACH (event, timeline->events)
        if (kind_of(timeline, event) != EVENT_TIMED)
            finish = later_of(finish, over_at(timeline, event));
    ticks_add(3 * timeline->events.count);
    return finish;
}

Instant timeline_fact_times(const Timeline *timeline, Instant *changed, Instant *used) {
    const TimelineEvent *events = timeline->events.items;
    const size_t count = timeline->events.count,
                 fixed = count < timeline->fixed ? count : timeline->fixed;
    const Instant from = fixed ? over_at(timeline, &events[fixed - 1]) : 0;
    for (FactId fact = 0; fact < timeline->task->fact_count; fact++)
        changed[fact] = used[fact] = from;
    VECTOR_EACH (use, timeline->uses) {
        if (use->variable >= timeline->task->fact_count)
            continue;
        used[use->variable] = later_of(used[use->variable], events[use->event].time);
        if (use->way != USE_READ)
            changed[use->variable] = later_of(changed[use->variable], events[use->event].time);
    }
    ticks_add(timeline->task->fact_count + 4 * timeline->uses.count);
    return from;
}

/* Ties fall as if each action were moved a little, and the more the later it starts in the
 * sequence. That changes no duration. A timed event cannot move, and so comes first. */
static int64_t tie_rank(const Timeline *timeline, uint32_t index) {
    const TimelineEvent *event = &timeline->events.items[index];
    return kind_of(timeline, event) == EVENT_TIMED ? -1
           : event->partner < index                ? (int64_t)event->partner
                                                   : (int64_t)index;
}

static int compare_events(const void *left, const void *right, void *context) {
    const Timeline *timeline = context;
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const Instant later = timeline->events.items[a].time - timeline->events.items[b].time;
    const int64_t order = later ? later : tie_rank(timeline, a) - tie_rank(timeline, b);
    return (order > 0) - (order < 0);
}

Plan timeline_sorted(const Timeline *timeline) {
    Plan plan = {0};
    for (uint32_t index = 0; index < timeline->events.count; index++)
        VECTOR_PUSH(plan, index);
    sort_with(plan.items, plan.count, sizeof *plan.items, compare_events, (void *)timeline);
    VECTOR_EACH (step, plan)
        *step = timeline->events.items[*step].op;
    return plan;
}
