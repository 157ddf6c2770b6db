#include "task/time/schedule.h"

#include "task/state.h"
#include "task/time/event.h"
#include "task/time/network.h"
#include "task/time/timeline.h"

enum { NARROWEST_GAP = 1000000000 }; /* as parts of a unit of time */

static bool solve(const Network *network, Rational gap) {
    return !network_find_late(network, gap);
}

static Rational narrowest_gap(const Network *network) {
    return rational_fraction(network->task->rationals, 1, NARROWEST_GAP);
}

static void tie_where_needed(const Network *network) {
    VECTOR_EACH (point, network->points)
        point->spacing = SPACING_TIE;
    VECTOR_EACH (point, network->points) {
        point->spacing = SPACING_GAP;
        point->spacing = solve(network, narrowest_gap(network)) ? SPACING_GAP : SPACING_TIE;
    }
}

/* ---- Gaps that a validator sees ---- */

/* Makes each point wait for those that it does not commute with, and no sooner than without gaps.
 * False if those are not known. */
static bool note_dependencies(const Network *network) {
    const Task *task = network->task;
    const Plan *plan = network->plan;
    Timeline timeline = timeline_new(task, 0, NULL);
    Word *states = plan_states(task, plan);
    IdVector last_points = {0}; /* by step */
    bool known = solve(network, rational_of(0));
    for (uint32_t i = 0; known && i < network->points.count; i++) {
        TimePoint *point = &network->points.items[i];
        point->earliest = point->time;
        if (last_points.count && point->step == last_points.count) {
            VECTOR_LAST(last_points) = i;
            continue;
        }
        const size_t first = timeline.waits.count, step = last_points.count;
        VECTOR_PUSH(last_points, i);
        known = timeline_push(&timeline, plan->items[step], states + step * state_words(task));
        for (size_t wait = first; wait < timeline.waits.count; wait++)
            ids_insert(&point->waits, last_points.items[timeline.waits.items[wait]]);
    }
    VECTOR_FREE(last_points);
    free(states);
    timeline_free(&timeline);
    return known;
}

/* Lets one pair of independent events on the way to the late point change places. */
static bool loosen(const Network *network, const TimePoint *late) {
    const size_t count = network->points.count;
    const TimePoint *circling = network_cause(network, late, count);
    const TimePoint *point = circling ? circling : late;
    for (size_t i = 0; point && i < count; i++, point = network_cause(network, point, 1)) {
        const size_t index = (size_t)(point - network->points.items);
        if (point->spacing == SPACING_HAIR && point->cause == index - 1) {
            network->points.items[index].spacing = SPACING_FREE;
            return true;
        }
    }
    return false;
}

/* Where many actions overlap, gaps between all events add up to more than the durations allow. */
static bool space_dependent_events(const Network *network, Rational gap) {
    TimePoint *points = network->points.items;
    for (uint32_t i = 1; i < network->points.count; i++)
        points[i].spacing =
            points[i].step == points[i - 1].step || id_list_has(steps_of(&points[i].waits), i - 1)
                ? SPACING_GAP
                : SPACING_HAIR;
    const TimePoint *late = network_find_late(network, gap);
    /* A trajectory constraint may read the order of any two events. */
    while (late && !network->task->constraint_count && loosen(network, late))
        late = network_find_late(network, gap);
    return !late;
}

static bool space_widely(const Network *network, bool (*space)(const Network *, Rational gap)) {
    /* By default VAL tells events apart only if they are more than a thousandth apart. */
    static const int64_t PARTS[] = {100, 200, 500, 800};
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        if (space(network, rational_fraction(network->task->rationals, 1, PARTS[i])))
            return true;
    return false;
}

static bool space_events(Network *network) {
    const Task *task = network->task;
    if (space_widely(network, solve))
        return true;
    if (!task->sequential && task->time_rule == TIMES_INCREASE) {
        if (note_dependencies(network) && space_widely(network, space_dependent_events))
            return true;
        network_free(network);
        *network = network_of(task, network->plan);
    }
    for (int64_t parts = 1000; parts <= NARROWEST_GAP; parts *= 10)
        if (solve(network, rational_fraction(task->rationals, 1, parts)))
            return true;
    return false;
}

/* ---- Schedules ---- */

static int compare_starts(const void *left, const void *right, void *numbers) {
    const ScheduledAction *a = left, *b = right;
    if (a->time == b->time)
        return (a->step > b->step) - (a->step < b->step);
    return rational_compare(numbers, RELATION_LESS, a->time, b->time) ? -1 : 1;
}

static PlanSchedule read_schedule(const Network *network) {
    PlanSchedule schedule = {.finish = rational_of(0)};
    VECTOR_EACH (point, network->points) {
        if (point->step > schedule.times.count)
            VECTOR_PUSH(schedule.times, point->time);
        if (point->timing.kind != EVENT_TIMED)
            schedule.finish = point->time;
        if (point->timing.kind > EVENT_START)
            continue;
        const TimePoint *end = point->end == SIZE_MAX ? NULL : &network->points.items[point->end];
        VECTOR_PUSH(schedule.actions,
                    (ScheduledAction){network->plan->items[point->step - 1], point->step,
                                      end ? end->step : 0, point->time,
                                      !end           ? point->timing.left
                                      : end == point ? RATIONAL_UNDEFINED
                                                     : rational_combine(network->task->rationals,
                                                                        ARITHMETIC_SUBTRACT,
                                                                        end->time, point->time)});
    }
    if (schedule.actions.count)
        sort_with(schedule.actions.items, schedule.actions.count, sizeof(ScheduledAction),
                  compare_starts, network->task->rationals);
    return schedule;
}

PlanSchedule plan_schedule(const Task *task, const Plan *plan, bool spaced) {
    Network network = network_of(task, plan);
    if (spaced && task->time_rule == TIMES_MAY_TIE)
        tie_where_needed(&network);
    const bool solved = spaced && space_events(&network);
    const PlanSchedule schedule =
        solved || solve(&network, rational_of(0)) ? read_schedule(&network) : (PlanSchedule){0};
    network_free(&network);
    return schedule;
}

void plan_schedule_free(PlanSchedule *schedule) {
    VECTOR_FREE(schedule->actions);
    VECTOR_FREE(schedule->times);
}

Rational plan_makespan(const Task *task, const Plan *plan) {
    PlanSchedule schedule = plan_schedule(task, plan, false);
    plan_schedule_free(&schedule);
    return schedule.finish;
}

/* Follows the causes back from a point, to where they begin or run in a circle. */
static void trace_bounds(const Network *network, const TimePoint *last, TimeBounds *bounds) {
    const TimePoint *points = network->points.items;
    IdVector path = {0};
    VECTOR_PUSH(path, (uint32_t)(last - points));
    size_t circle = SIZE_MAX;
    for (size_t at = last->cause; at != SIZE_MAX && circle == SIZE_MAX; at = points[at].cause) {
        for (size_t i = 0; i < path.count; i++)
            circle = path.items[i] == at ? i : circle;
        VECTOR_PUSH(path, (uint32_t)at);
    }
    const TimePoint *first = &points[VECTOR_LAST(path)];
    if (circle == SIZE_MAX && first->timing.kind == EVENT_TIMED)
        VECTOR_PUSH(*bounds, (TimeBound){first->step, first->step, false});
    for (size_t i = path.count - 1; i > (circle == SIZE_MAX ? 0 : circle); i--) {
        const TimePoint *from = &points[path.items[i]], *to = &points[path.items[i - 1]];
        if (to < from)
            VECTOR_PUSH(*bounds, (TimeBound){to->step, to->step, true});
        else if (from == &points[to->start] && from->timing.left != rational_of(0))
            VECTOR_PUSH(*bounds, (TimeBound){from->step, to->step, false});
    }
    if (circle == SIZE_MAX && last->timing.kind == EVENT_TIMED)
        VECTOR_PUSH(*bounds, (TimeBound){last->step, last->step, true});
    VECTOR_FREE(path);
}

bool plan_time_conflict(const Task *task, const Plan *plan, TimeBounds *bounds) {
    Network network = network_of(task, plan);
    const TimePoint *late = network_find_late(&network, rational_of(0));
    late = late ? late : network_find_late(&network, narrowest_gap(&network));
    const TimePoint *last = late;
    VECTOR_EACH (point, network.points)
        last = late || point->timing.kind == EVENT_TIMED ? last : point;
    bounds->count = 0;
    if (last)
        trace_bounds(&network, last, bounds);
    network_free(&network);
    return late != NULL;
}

void time_write(const Task *task, Rational time, Text *out) {
    enum { FEWEST_PLACES = 3, MOST_PLACES = 9 };
    unsigned places = FEWEST_PLACES;
    int64_t units;
    bool exact = false;
    for (int64_t scale = 1000; places < MOST_PLACES; scale *= 10, places++)
        if (!rational_scale(task->rationals, time, scale, &units, &exact) || exact)
            break;
    rational_write_rounded(task->rationals, time, places, out);
}
