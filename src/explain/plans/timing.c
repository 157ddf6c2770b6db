#include "explain/plans/timing.h"

enum { ROUNDING = TIME_SCALE / 1000000, TOLERANCE = TIME_SCALE / 100 };

const PlanStep *first_overlap(const PlanFile *file) {
    for (size_t i = 1; i < file->steps.count; i++) {
        const PlanStep *step = &file->steps.items[i], *before = step - 1;
        if (before->start == NO_TIME)
            continue;
        const PlanTime gap = step->start - before->start;
        if (gap == 0 || gap < before->duration - ROUNDING)
            return step;
    }
    return NULL;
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
