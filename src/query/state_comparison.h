/* A numeric comparison with all that is needed to decide it. Copies of a query share it. */
#pragma once

#include "base/containers/arena.h"
#include "task/quantity.h"

#include <stdatomic.h>

typedef struct StateComparison {
    atomic_uint users;
    const Task *task;
    Comparison comparison;
    Text text;
    Arena arena; /* for the quantities that are not the task's */
    bool reads_state;
} StateComparison;

StateComparison *state_comparison_new(const Task *task);
bool state_comparison_holds(const StateComparison *comparison, const Word *state);
/* It is freed with the last release. Both accept NULL. */
void state_comparison_retain(StateComparison *comparison);
void state_comparison_release(StateComparison *comparison);
