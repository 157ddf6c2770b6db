/* Why no time is left for an event: which ends or timed literals it cannot precede. */
#pragma once

#include "task/plan.h"

/* The last of the steps is the event, and `states` are those of plan_states. Gives the next timed
 * event, or the start of a running action, that alone leaves it no time. NO_ID if none does. */
OperatorId overdue_operator(const Task *task, const Plan *steps, const Word *states);
