#include "task/time/schedule.h"

#include "base/ticks.h"
#include "task/state.h"
#include "task/time/event.h"

#include <assert.h>

enum { WIDEST_GAP = 100, NARROWEST_GAP = 1000000000 }; /* as parts of a unit of time */

/* An event of the network. A whole action with a duration gives two. */
typedef struct {
    EventTiming timing;
    uint32_t step;
    size_t start; /* of an end; otherwise its own index */
    size_t end;   /* likewise of a start; SIZE_MAX while it runs */
    Rational time;
    size_t cause; /* the point that last delayed it, or SIZE_MAX */
    bool is_tied; /* it needs no gap to the one before */
} TimePoint;

typedef struct {
    const Task *task;
    const Plan *plan;
    VECTOR(TimePoint) points;
} Network;

static Rational combine(const Network *network, Arithmetic operation, Rational a, Rational b) {
    return rational_combine(network->task->rationals, operation, a, b);
}

static void add_end(Network *network, EventTiming timing, uint32_t step) {
    const size_t end = network->points.count;
    assert(network->points.items);
    size_t start = end - 1;
    while (network->points.items[start].end != SIZE_MAX ||
           network->points.items[start].timing.action != timing.action)
        start--;
    network->points.items[start].end = end;
    VECTOR_PUSH(network->points, (TimePoint){timing, step, start, .end = end});
}

static Network network_of(const Task *task, const Plan *plan) {
    Network network = {.task = task, .plan = plan};
    Word *states = plan_states(task, plan);
    for (uint32_t step = 1; step <= plan->count; step++) {
        const Operator *op = &task->operators[plan->items[step - 1]];
        const EventTiming timing =
            event_timing(task, op->event, states + (step - 1) * state_words(task));
        const size_t index = network.points.count;
        const bool lasts = timing.kind <= EVENT_START && timing.right != rational_of(0);
        const bool is_whole = op->duration && !(lasts && timing.kind == EVENT_START);
        if (timing.kind != EVENT_END)
            VECTOR_PUSH(network.points, (TimePoint){timing, step, index,
                                                    .end = lasts || is_whole ? SIZE_MAX : index});
        if (timing.kind == EVENT_END || is_whole)
            add_end(&network, (EventTiming){.kind = EVENT_END, timing.action}, step);
    }
    free(states);
    return network;
}

/* To `offset` after the cause, if that is later. */
static bool delay(const Network *network, TimePoint *point, size_t cause, Rational offset) {
    const Rational time =
        combine(network, ARITHMETIC_ADD, network->points.items[cause].time, offset);
    if (!rational_compare(network->task->rationals, RELATION_GREATER, time, point->time))
        return false;
    point->time = time;
    point->cause = cause;
    return true;
}

/* A validator would take both ends of a step that is all but instantaneous to happen at once, and
 * forgives an error of half a gap. */
static Rational whole_duration(const Network *network, Rational duration, Rational gap) {
    return rational_compare(network->task->rationals, RELATION_LESS, duration,
                            combine(network, ARITHMETIC_DIVIDE, gap, rational_of(5)))
               ? combine(network, ARITHMETIC_DIVIDE, gap, rational_of(2))
               : duration;
}

static void push_forwards(const Network *network, Rational gap) {
    TimePoint *points = network->points.items;
    for (size_t i = 1; i < network->points.count; i++) {
        const TimePoint *start = &points[points[i].start];
        const bool is_whole = points[i].step == points[i - 1].step;
        const Rational after = points[i].is_tied ? rational_of(0) : gap;
        if (points[i].start != i && !is_whole)
            delay(network, &points[i], points[i].start, start->timing.left);
        delay(network, &points[i], i - 1,
              is_whole ? whole_duration(network, start->timing.left, gap) : after);
    }
}

/* An action that ends late must start late. Gives one that had to, or NULL. */
static const TimePoint *pull_starts(const Network *network, Rational gap) {
    const TimePoint *pulled = NULL;
    VECTOR_EACH (start, network->points) {
        const bool runs = start->end == SIZE_MAX;
        if (start->timing.kind == EVENT_START &&
            (runs || network->points.items[start->end].step != start->step) &&
            delay(network, start, runs ? network->points.count - 1 : start->end,
                  combine(network, ARITHMETIC_SUBTRACT, runs ? gap : rational_of(0),
                          start->timing.right)))
            pulled = start;
    }
    return pulled;
}

/* Bellman and Ford's algorithm. A path without a cycle pulls each start at most once. Gives a point
 * that is too late, or NULL if all have their times. */
static const TimePoint *find_late(const Network *network, Rational gap) {
    VECTOR_EACH (point, network->points) {
        point->time = point->timing.kind == EVENT_TIMED ? point->timing.left : rational_of(0);
        point->cause = SIZE_MAX;
    }
    for (size_t round = 0;; round++) {
        ticks_add(60 * network->points.count);
        push_forwards(network, gap);
        VECTOR_EACH (point, network->points)
            if (point->timing.kind == EVENT_TIMED && point->time != point->timing.left)
                return point;
        const TimePoint *pulled = pull_starts(network, gap);
        if (!pulled || round == network->points.count)
            return pulled;
    }
}

static bool solve(const Network *network, Rational gap) {
    return !find_late(network, gap);
}

static Rational narrowest_gap(const Network *network) {
    return rational_fraction(network->task->rationals, 1, NARROWEST_GAP);
}

static void tie_where_needed(const Network *network) {
    VECTOR_EACH (point, network->points)
        point->is_tied = true;
    VECTOR_EACH (point, network->points) {
        point->is_tied = false;
        point->is_tied = !solve(network, narrowest_gap(network));
    }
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
                                                     : combine(network, ARITHMETIC_SUBTRACT,
                                                               end->time, point->time)});
    }
    return schedule;
}

PlanSchedule plan_schedule(const Task *task, const Plan *plan, bool spaced) {
    Network network = network_of(task, plan);
    bool solved = false;
    if (spaced && task->time_rule == TIMES_MAY_TIE)
        tie_where_needed(&network);
    for (int64_t parts = WIDEST_GAP; spaced && !solved && parts <= NARROWEST_GAP; parts *= 10)
        solved = solve(&network, rational_fraction(task->rationals, 1, parts));
    const PlanSchedule schedule =
        solved || solve(&network, rational_of(0)) ? read_schedule(&network) : (PlanSchedule){0};
    VECTOR_FREE(network.points);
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
    size_t circle = SIZE_MAX;
    for (size_t at = (size_t)(last - points); at != SIZE_MAX && circle == SIZE_MAX;
         at = points[at].cause) {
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
    const TimePoint *late = find_late(&network, rational_of(0));
    late = late ? late : find_late(&network, narrowest_gap(&network));
    const TimePoint *last = late;
    VECTOR_EACH (point, network.points)
        last = late || point->timing.kind == EVENT_TIMED ? last : point;
    bounds->count = 0;
    if (last)
        trace_bounds(&network, last, bounds);
    VECTOR_FREE(network.points);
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
