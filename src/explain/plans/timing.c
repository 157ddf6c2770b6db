#include "explain/plans/timing.h"

#include "read/ground/ground.h"

enum { TOLERANCE = TIME_SCALE / 100 };

/* Grounding may have removed the step's operator, and with it the duration that it chose. */
static Rational usual_duration(const Frame *frame, const Durative *action, bool *is_fixed) {
    QuantityPool constants = {.rationals = frame->index->task->rationals};
    DurationChoice choice = {0};
    VECTOR_EACH (bound, action->bounds) {
        Rational value;
        const bool is_known = frame_value(frame, &bound->quantity, &value);
        duration_bound(&constants, &choice, bound->relation,
                       pool_number(&constants, is_known ? value : RATIONAL_UNDEFINED));
    }
    const Rational duration = duration_chosen(&constants, &choice)->number;
    *is_fixed = choice.tightest[RELATION_EQUAL];
    intern_free(&constants.quantities);
    return duration;
}

/* Whether it is the exact time, rounded or cut to two places or more. */
static bool is_rounding(PlanTime written, PlanTime exact) {
    for (PlanTime unit = TOLERANCE; unit; unit /= 10)
        if (written % unit == 0 && llabs(written - exact) < unit)
            return true;
    return false;
}

/* The first bound that the duration misses by more than the tolerance, with its value; or NULL. */
static const DurationBound *missed_bound(const Frame *frame, const Durative *action,
                                         PlanTime duration, PlanTime tolerance, Rational *value) {
    VECTOR_EACH (bound, action->bounds) {
        PlanTime limit;
        bool exact;
        if (frame_value(frame, &bound->quantity, value) &&
            rational_scale(frame->index->task->rationals, *value, TIME_SCALE, &limit, &exact) &&
            ((bound->relation != RELATION_AT_LEAST && duration - tolerance > limit) ||
             (bound->relation != RELATION_AT_MOST && limit >= 0 && duration < limit - tolerance)))
            return bound;
    }
    return NULL;
}

StepDuration step_duration(const Frame *frame, const Durative *action, PlanTime given) {
    const Task *task = frame->index->task;
    bool is_fixed;
    const Rational usual = usual_duration(frame, action, &is_fixed);
    const PlanTime exact = plan_time_of(task, usual);
    if (given == NO_TIME || exact < 0)
        return (StepDuration){.lasts = given != NO_TIME ? given : exact < 0 ? 0 : exact};
    /* A plan gives this to a step that is all but instantaneous; see task/time/schedule.c. */
    if (exact < TOLERANCE / 5 && given == TOLERANCE / 2 &&
        (task->sequential || (is_fixed && !exact)))
        return (StepDuration){.lasts = exact};
    StepDuration duration = {given,
                             .is_rounded = missed_bound(frame, action, given, 0, &(Rational){0})};
    /* A log that rounds up to two places still starts the next step by the exact duration. */
    if (is_rounding(given, exact) && given % TOLERANCE == 0 && exact < given && is_fixed)
        duration.lasts = exact;
    if (!is_fixed && !is_rounding(given, exact))
        duration.extra = rational_combine(task->rationals, ARITHMETIC_SUBTRACT,
                                          plan_time_value(task, given), usual);
    return duration;
}

char *broken_duration_bound(const Frame *frame, const Durative *action, PlanTime duration) {
    Rational value;
    const DurationBound *bound = missed_bound(frame, action, duration, TOLERANCE, &value);
    if (!bound)
        return NULL;
    Text text = {0};
    text_printf(&text, "(%s ?duration ", RELATION_SYMBOLS[bound->relation]);
    rational_write(frame->index->task->rationals, value, &text);
    text_append(&text, ")");
    return text_take(&text);
}
