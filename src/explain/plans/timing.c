#include "explain/plans/timing.h"

#include "read/ground/ground.h"
#include "task/plan.h"

enum { TOLERANCE = TIME_SCALE / 100 };

static PlanTime time_of(RationalTable *table, Rational value) {
    PlanTime time;
    bool exact;
    return rational_scale(table, value, TIME_SCALE, &time, &exact) ? time : NO_TIME;
}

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

StepDuration step_duration(const Frame *frame, const Durative *action, PlanTime given) {
    const Task *task = frame->index->task;
    RationalTable *table = task->rationals;
    bool is_fixed;
    const Rational usual = usual_duration(frame, action, &is_fixed);
    const PlanTime exact = time_of(table, usual);
    if (given == NO_TIME || exact < 0)
        return (StepDuration){given != NO_TIME ? given : exact < 0 ? 0 : exact, rational_of(0)};
    if (is_rounding(given, exact) || (exact < TOLERANCE / 5 && given == TOLERANCE / 2))
        return (StepDuration){given < exact ? given : exact, rational_of(0)};
    const Rational chosen = is_fixed ? usual : rational_fraction(table, given, TIME_SCALE);
    return (StepDuration){given, rational_combine(table, ARITHMETIC_SUBTRACT, chosen, usual)};
}

char *broken_duration_bound(const Frame *frame, const Durative *action, PlanTime duration) {
    RationalTable *table = frame->index->task->rationals;
    VECTOR_EACH (bound, action->bounds) {
        Rational value;
        PlanTime limit;
        bool exact;
        if (!frame_value(frame, &bound->quantity, &value) ||
            !rational_scale(table, value, TIME_SCALE, &limit, &exact))
            continue;
        if ((bound->relation == RELATION_AT_LEAST || duration - TOLERANCE <= limit) &&
            (bound->relation == RELATION_AT_MOST || limit < 0 || duration >= limit - TOLERANCE))
            continue;
        Text text = {0};
        text_printf(&text, "(%s ?duration ", RELATION_SYMBOLS[bound->relation]);
        rational_write(table, value, &text);
        text_append(&text, ")");
        return text_take(&text);
    }
    return NULL;
}
