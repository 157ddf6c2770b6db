/* Questions with no horizon: whether any sequence of steps does what is asked, and how soon.
 *
 * "Never" comes from a proof or from visiting every state, and a length is always the least. What
 * the effort does not settle is left open. */
#pragma once

#include "explain/inquiry.h"

typedef enum { REACH_OPEN, REACH_FOUND, REACH_NEVER } ReachOutcome;

typedef struct {
    ReachOutcome outcome;
    uint32_t length; /* the least if it is found; otherwise no shorter sequence does it */
} Reach;

typedef enum {
    DEPTH_PROOFS, /* no search */
    DEPTH_GLANCE, /* and a glance by the engines */
    DEPTH_FULL,   /* and the inquiry's effort */
} Depth;

typedef struct {
    Condition goal;
    Constraints constraints;
    uint32_t least; /* it is known that no shorter sequence does it */
    Depth depth;
    bool any_length; /* the length is not wanted, and may be too low */
} ReachQuestion;

/* Whether it is the task's own, or a copy of that. */
bool reach_is_whole_goal(const Task *task, const Condition *goal);

MUST_CHECK bool reach_find(Inquiry *inquiry, ReachQuestion question, Reach *reach, Error *error);

/* The same for the task's own goal, at full depth. Where the length is left open, *at_most is that
 * of some plan, or NO_ID if none was found. */
MUST_CHECK bool reach_plan(Inquiry *inquiry, ReachQuestion question, Reach *reach,
                           uint32_t *at_most, Error *error);
/* For the wanted goal parts together, at a glance. */
MUST_CHECK bool reach_goals(Inquiry *inquiry, const IdVector *wanted, Reach *reach, Error *error);

/* Whether it is proved without search that no sequence which satisfies the constraints meets the
 * wanted goal parts. If so, they are cut down for as long as that stays proved. */
MUST_CHECK bool reach_prune(Inquiry *inquiry, Constraints constraints, IdVector *wanted,
                            bool *proved, Error *error);

/* No sequence that satisfies the constraints ends in a state with all of `wanted`, positions in
 * `conditions`. Shrinks them to a set of which that is still true, and which is minimal unless the
 * effort ran out. Conditions with a formula must be the task's goal parts of the same position.
 * Goal parts are to hold at rest. */
MUST_CHECK bool reach_shrink(Inquiry *inquiry, const GoalPart *conditions, Constraints constraints,
                             IdVector *wanted, bool *minimal, Error *error);

/* A plan of any task, shortened as far as that is cheap. The caller frees the answer. */
MUST_CHECK bool find_short_plan(const Task *task, Constraints constraints, Budget *budget,
                                Existence *answer, Error *error);
/* The same within an effort of its own. It replaces the plan if it finds one. */
MUST_CHECK bool reach_example(Inquiry *inquiry, const Task *task, Constraints constraints,
                              Ticks effort, ReachOutcome *outcome, Plan *plan, Error *error);
/* The same for a task with time, whose zones may be too many to visit. At first the time of no
 * action counts, and then that of each which spoils a plan (Clarke and others,
 * "Counterexample-guided abstraction refinement", CAV 2000). It is quicker to prove that there is
 * none. */
MUST_CHECK bool reach_by_clocks(Inquiry *inquiry, const Task *task, Constraints constraints,
                                Ticks effort, ReachOutcome *outcome, Plan *plan, Error *error);
