/* The task's hard trajectory constraints as queries, and the automata for those of PDDL 3's
 * operators that no other query expresses. */
#pragma once

#include "query/query.h"

/* One query for each of the task's constraints, in their order and with their text. */
Constraints trajectory_queries(const Task *task);
void trajectory_queries_free(Constraints *queries);
/* Whether the steps keep all of them. */
bool trajectory_is_kept(const Task *task, const Plan *steps);

/* The automaton of a QUERY_TRAJECTORY starts in phase 0. Reading a state twice changes nothing. */
enum { PHASE_BROKEN = -2, PHASE_KEPT = -1 }; /* for good */

/* The phase after a state in which the query's children have these values. */
int trajectory_advance(TrajectoryKind kind, int phase, bool first, bool second);
/* Whether a plan may end in the phase. */
bool trajectory_accepts(TrajectoryKind kind, int phase);
