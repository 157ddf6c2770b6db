#include "explain/plans/overdue.h"

#include "task/state.h"
#include "task/time/event.h"

/* Whether the steps have times if, of the actions that still run after them, only `kept` need ever
 * end. */
static bool have_times(const Task *task, const Plan *steps, const Word *states, size_t kept,
                       const Word *unended) {
    Rational zone = zone_initial(task->zones, task->first_timed, false);
    for (size_t i = 0; zone && i < steps->count; i++) {
        EventTiming timing = event_timing(task, task->operators[steps->items[i]].event,
                                          states + i * state_words(task));
        if (i != kept && bitset_has(unended, i))
            timing.left = timing.right = rational_of(0);
        zone = zone_after(task->zones, task->time_rule, zone, timing);
    }
    return zone != RATIONAL_UNDEFINED;
}

OperatorId overdue_operator(const Task *task, const Plan *steps, const Word *states) {
    const Word *after = states + steps->count * state_words(task);
    Word *unended = bitset_new(steps->count), *seen = bitset_new(task->operator_count);
    for (size_t i = steps->count; i--;)
        if (operator_runs(task, steps->items[i], after) && !bitset_has(seen, steps->items[i])) {
            bitset_add(seen, steps->items[i]);
            bitset_add(unended, i);
        }
    OperatorId overdue = have_times(task, steps, states, SIZE_MAX, unended)
                             ? NO_ID
                             : next_timed_event(task, after - state_words(task));
    BITSET_EACH (start, unended, bitset_words(steps->count))
        if (overdue == NO_ID && !have_times(task, steps, states, start, unended))
            overdue = steps->items[start];
    free(unended);
    free(seen);
    return overdue;
}
