/* Whether only time is in the way: durations and windows that do not fit, events that would have to
 * share an instant, or that actions are taken one at a time.
 *
 * Most plans that ignore times miss for no good reason, such as a needless order. The nearest miss
 * is the one that needs its actions to be the least bit faster, found by bisection. */
#pragma once

#include "explain/why/explanation.h"
#include "explain/why/reach.h"

/* No sequence that satisfies the query, which may be NULL, reaches the goal. *untimed tells whether
 * one would if any times would do, and then that is explained. It is open for a task without time.
 */
MUST_CHECK bool explain_times(Inquiry *inquiry, Condition goal, const Query *query,
                              ReachOutcome *untimed, Explanation *explanation, Error *error);
/* No plan of any length satisfies the scope's constraints and the query, which may be NULL. Adds
 * the nearest miss, if only time is in the way. */
MUST_CHECK bool blame_times(Inquiry *inquiry, PlanScope scope, const Query *query,
                            Explanation *explanation, Error *error);
/* The same where it is open whether the task has a plan. */
MUST_CHECK bool suspect_times(Inquiry *inquiry, Explanation *explanation, Error *error);

/* The space's task, where events may share an instant. */
Task task_with_ties(const Space *space);
/* As reach_example in that task, with few ties. */
MUST_CHECK bool find_tied_plan(Inquiry *inquiry, Constraints constraints, Ticks effort,
                               ReachOutcome *outcome, Plan *plan, Error *error);

/* With one action at a time, no plan satisfies the query, which may be NULL. Tells whether that is
 * so with overlap too, and otherwise explains. */
MUST_CHECK bool explain_overlap(Inquiry *inquiry, const Query *query, bool *is_mistake,
                                Explanation *explanation, Error *error);
