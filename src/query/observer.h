/* Follows constraints along the paths of a search, which knows nothing of the steps to come.
 *
 * Its memory is that of one monitor for each constraint, and is finite whatever the length. */
#pragma once

#include "query/monitor.h"

typedef struct {
    VECTOR(Monitor) monitors;
    Reading *readings;
    size_t width; /* of the memory */
} Observer;

/* Borrows the queries. */
Observer observer_new(const Task *task, Constraints constraints);
void observer_free(Observer *observer);
/* Moves the memory on, and tells whether every constraint may still hold. `step` is the one taken
 * from the state, and NO_ID at the start and the end. */
bool observer_advance(Observer *observer, Moment moment, const Word *state, OperatorId step,
                      int64_t *memory);
