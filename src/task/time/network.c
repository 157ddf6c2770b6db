#include "task/time/network.h"

#include "base/ticks.h"
#include "task/state.h"

#include <assert.h>

/* Ten times what a plan file's reader takes for one instant. */
enum { HAIRS_PER_UNIT = 100000 };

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

Network network_of(const Task *task, const Plan *plan) {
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

void network_free(Network *network) {
    VECTOR_EACH (point, network->points)
        VECTOR_FREE(point->waits);
    VECTOR_FREE(network->points);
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
    const Rational offsets[] = {[SPACING_GAP] = gap,
                                [SPACING_HAIR] =
                                    rational_fraction(network->task->rationals, 1, HAIRS_PER_UNIT),
                                [SPACING_TIE] = rational_of(0)};
    for (size_t i = 1; i < network->points.count; i++) {
        const TimePoint *start = &points[points[i].start];
        const bool is_whole = points[i].step == points[i - 1].step;
        if (points[i].start != i && !is_whole)
            delay(network, &points[i], points[i].start, start->timing.left);
        VECTOR_EACH (earlier, points[i].waits)
            delay(network, &points[i], *earlier, gap);
        if (points[i].spacing != SPACING_FREE)
            delay(network, &points[i], i - 1,
                  is_whole ? whole_duration(network, start->timing.left, gap)
                           : offsets[points[i].spacing]);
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

const TimePoint *network_cause(const Network *network, const TimePoint *point, size_t steps) {
    for (; point && steps; steps--)
        point = point->cause == SIZE_MAX ? NULL : &network->points.items[point->cause];
    return point;
}

/* Bellman and Ford's algorithm. A path without a cycle pulls each start at most once. */
const TimePoint *network_find_late(const Network *network, Rational gap) {
    VECTOR_EACH (point, network->points) {
        point->time = point->timing.kind == EVENT_TIMED ? point->timing.left
                      : point->earliest                 ? point->earliest
                                                        : rational_of(0);
        point->cause = SIZE_MAX;
    }
    for (size_t round = 0;; round++) {
        ticks_add(60 * network->points.count);
        push_forwards(network, gap);
        VECTOR_EACH (point, network->points)
            if (point->timing.kind == EVENT_TIMED && point->time != point->timing.left)
                return point;
        const TimePoint *pulled = pull_starts(network, gap);
        if (!pulled || round == network->points.count ||
            network_cause(network, pulled, network->points.count))
            return pulled;
    }
}
