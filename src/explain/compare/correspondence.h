/* Which operators of two tasks are the same, and which of their facts and fluents always agree.
 *
 * Operators match by name. Facts and fluents match by what steps do to them, whatever they are
 * called: those that start alike are taken to agree, and are told apart until every common operator
 * changes alike those that are left together (van Eijk, "Sequential equivalence checking without
 * state space traversal", DATE 1998). By induction they then agree after any steps that both tasks
 * can take. Only derived facts must have the same name, too. */
#pragma once

#include "base/work.h"
#include "task/task.h"

/* One numbering of the facts, or of the fluents, of both tasks. Those that agree have one number,
 * which is the first task's own number for one of them if it has any. */
typedef struct {
    uint32_t *numbers; /* for the first task's, and then for the second's */
    uint32_t first_count, total;
    uint32_t end; /* the numbers from first_count up to this are for the second task alone */
} Agreement;

typedef struct {
    OperatorId *counterparts; /* by operator of the first task; NO_ID where the second has none */
    Agreement facts, fluents;
} Correspondence;

static inline const uint32_t *second_numbers(const Agreement *agreement) {
    return agreement->numbers + agreement->first_count;
}

/* It is to be freed also if the work fails. */
Correspondence correspondence_find(const Task *first, const Task *second, Work *work);
void correspondence_free(Correspondence *correspondence);

/* A shallow copy of the task in which the idle operators that `other` keeps are kept too, and the
 * other idle ones are gone. */
Task task_keeping_as(const Task *task, const Task *other);
void task_kept_free(Task *copy);
