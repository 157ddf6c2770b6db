#include "query/observer.h"

Observer observer_new(const Task *task, Constraints constraints) {
    Observer observer = {0};
    size_t probes = 0;
    VECTOR_EACH (query, constraints) {
        VECTOR_PUSH(observer.monitors, monitor_new(task, *query, false));
        observer.width += VECTOR_LAST(observer.monitors).width;
        probes += VECTOR_LAST(observer.monitors).probes.count;
    }
    observer.readings = NEW_ARRAY(Reading, probes);
    return observer;
}

void observer_free(Observer *observer) {
    VECTOR_EACH (monitor, observer->monitors)
        monitor_free(monitor);
    VECTOR_FREE(observer->monitors);
    free(observer->readings);
}

bool observer_advance(Observer *observer, Moment moment, const Word *state, OperatorId step,
                      int64_t *memory) {
    VECTOR_EACH (monitor, observer->monitors) {
        for (size_t i = 0; i < monitor->probes.count; i++) {
            const int64_t value =
                probe_value(monitor->task, &monitor->probes.items[i], state, step);
            observer->readings[i] = (Reading){value, 0, INT64_MAX};
        }
        if (monitor_advance(monitor, moment, observer->readings, memory) == DECISION_FALSE)
            return false;
        memory += monitor->width;
    }
    return true;
}
