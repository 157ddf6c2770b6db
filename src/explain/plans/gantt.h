/* A plan with time as a Gantt chart: its actions in lanes, and a critical path.
 *
 * A lane is an agent or a resource: an object that is in one of several mutually exclusive
 * conditions, one of which the action needs. Of several, the action goes to the kind of object that
 * most of the plan's actions have. Without one it goes to the predicate of such a
 * condition, or else to its name. */
#pragma once

#include "analysis/mutexes/invariants.h"
#include "base/text/strings.h"
#include "task/time/schedule.h"

typedef struct {
    PlanSchedule schedule; /* with gaps of 0 */
    Strings lanes;         /* in the order of their names */
    IdVector lane_of;      /* by action of the schedule */
    Word *critical;  /* the actions on one chain that decides the finish; none while any runs */
    Rational finish; /* the earliest, also of what still runs */
} Gantt;

/* The steps must have a schedule, but need not be a whole plan. */
Gantt gantt_new(const Task *task, const Invariants *invariants, const Plan *steps);
void gantt_free(Gantt *gantt);
