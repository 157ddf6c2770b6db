/* Which operators of a STRIPS task depend on each other, and strong stubborn sets (Wehrle and
 * Helmert, ICAPS 2014). Two neighbouring steps that are independent can be swapped in any plan. */
#pragma once

#include "task/task.h"

typedef enum { FACT_NEEDED, FACT_REFUSED, FACT_ADDED, FACT_DELETED, FACT_USES } FactUse;

typedef struct {
    const Task *task;
    size_t words;            /* of a set of operators */
    Digraph uses[FACT_USES]; /* from facts to operators */
    Word **dependents;       /* by operator, once asked for */
    Word *stubborn;
    IdVector queue;
    /* Over the first states: the operators that were kept, and those that applied. */
    size_t states, kept, applicable;
} StubbornSets;

/* Whether the task is STRIPS, and small enough for a table of all dependencies. */
bool stubborn_sets_suit(const Task *task);
/* For the plans that have only these operators. */
StubbornSets stubborn_sets_new(const Task *task, const Word *usable);
void stubborn_sets_free(StubbornSets *sets);
/* The operator itself is among them. */
const Word *dependents_of(StubbornSets *sets, OperatorId id);
/* For a state that is no goal, and in which so many operators apply. Swaps can bring one of the
 * set's operators to the front of any plan from there. Valid until the next call. */
const Word *stubborn_set(StubbornSets *sets, const Word *state, size_t applicable);
/* Whether they leave out most of what applies, or that is still to be seen. */
bool stubborn_sets_pay(const StubbornSets *sets);
