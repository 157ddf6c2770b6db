#include "task/time/schedule.h"

#include "base/ticks.h"
#include "task/state.h"
#include "task/time/event.h"

enum { WIDEST_GAP = 100, NARROWEST_GAP = 1000000000 }; /* as parts of a unit of time */

/* An event of the network. A whole action with a duration gives two. */
typedef struct {
    EventTiming timing;
    uint32_t step;
    size_t start; /* of an end; otherwise its own index */
    size_t end;   /* likewise of a start; SIZE_MAX while it runs */
    Rational time;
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
    size_t start = end - 1;
    while (network->points.items[start].end != SIZE_MAX ||
           network->points.items[start].timing.action != timing.action)
        start--;
    network->points.items[start].end = end;
    VECTOR_PUSH(network->points, (TimePoint){timing, step, start, end, RATIONAL_UNDEFINED});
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
            VECTOR_PUSH(network.points,
                        (TimePoint){timing, step, index, lasts || is_whole ? SIZE_MAX : index,
                                    RATIONAL_UNDEFINED});
        if (timing.kind == EVENT_END || is_whole)
            add_end(&network, (EventTiming){.kind = EVENT_END, timing.action}, step);
    }
    free(states);
    return network;
}

static bool delay(const Network *network, TimePoint *point, Rational time) {
    const bool later =
        rational_compare(network->task->rationals, RELATION_GREATER, time, point->time);
    point->time = later ? time : point->time;
    return later;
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
        delay(network, &points[i],
              combine(network, ARITHMETIC_ADD, points[i - 1].time,
                      is_whole ? whole_duration(network, start->timing.left, gap) : gap));
        if (points[i].start != i)
            delay(network, &points[i],
                  combine(network, ARITHMETIC_ADD, start->time, start->timing.left));
    }
}

/* An action that ends late must start late. Tells whether any had to. */
static bool pull_starts(const Network *network, Rational gap) {
    bool pulled = false;
    VECTOR_EACH (start, network->points) {
        const TimePoint *end = start->end == SIZE_MAX ? NULL : &network->points.items[start->end];
        if (end && end->step == start->step)
            continue;
        const Rational ends =
            end ? end->time
                : combine(network, ARITHMETIC_ADD, VECTOR_LAST(network->points).time, gap);
        if (start->timing.kind == EVENT_START)
            pulled |= delay(network, start,
                            combine(network, ARITHMETIC_SUBTRACT, ends, start->timing.right));
    }
    return pulled;
}

/* Bellman and Ford's algorithm. A path without a cycle pulls each start at most once. */
static bool solve(const Network *network, Rational gap) {
    VECTOR_EACH (point, network->points)
        point->time = point->timing.kind == EVENT_TIMED ? point->timing.left : rational_of(0);
    for (size_t round = 0; round <= network->points.count; round++) {
        ticks_add(60 * network->points.count);
        push_forwards(network, gap);
        VECTOR_EACH (point, network->points)
            if (point->timing.kind == EVENT_TIMED && point->time != point->timing.left)
                return false;
        if (!pull_starts(network, gap))
            return true;
    }
    return false;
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

void schedule_write(const Task *task, const PlanSchedule *schedule, Text *out) {
    VECTOR_EACH (action, schedule->actions) {
        time_write(task, action->time, out);
        text_printf(out, ": %s", task->operators[action->op].name.text);
        if (action->duration) {
            text_append(out, " [");
            time_write(task, action->duration, out);
            text_append(out, "]");
        }
        text_append(out, "\n");
    }
}
