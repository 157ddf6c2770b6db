/* What a step reads and changes. Two steps commute unless they use some variable in different ways,
 * as for the mutexes of Fox and Long, "PDDL2.1", JAIR 2003. */
#pragma once

#include "task/task.h"

/* An increase or a decrease of a fluent counts as an add, and an assignment as all three. */
enum { USE_READ = 1, USE_ADD = 2, USE_DELETE = 4, USE_ALL = 7 };

/* The variables are the facts, and then the fluents. A derived fact stands for those that its rule
 * reads, and internal fluents are left out. */
typedef struct {
    const Task *task;
    IdVector variables; /* that the step uses */
    uint8_t *uses;      /* by variable */
    uint32_t *rules;    /* by derived fact, from the first */
    IdVector formulas;  /* that it reads */
    Word *is_read;      /* by formula */
} Footprint;

Footprint footprint_new(const Task *task);
void footprint_free(Footprint *footprint);
/* Makes it that of the operator in this state. */
void footprint_take(Footprint *footprint, OperatorId id, const Word *state);

static inline bool uses_commute(uint8_t a, uint8_t b) {
    return a == b && !(a & (a - 1));
}
