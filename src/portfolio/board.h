/* The blackboard through which engines tell each other what they have proved.
 *
 * It keeps what is known about recent questions, so that going back along a route costs nothing and
 * a question that was stopped goes on where it stood. It holds a bounded number of them and of
 * bytes, and forgets those that were used longest ago. */
#pragma once

#include "portfolio/engines.h"
#include "portfolio/knowledge.h"

/* What one engine has been given for one question. */
typedef struct {
    double ticks, ticks_per_thread;
    double promise; /* the factor on its share, once it has had a turn */
} Effort;

/* All about one scope: either its plans as wholes, or its atoms of one kind. */
typedef struct {
    NormalScope *scope; /* with the task's own constraints */
    Knowledge knowledge;
    Engine answerer;                                 /* who last answered a question from it */
    Effort efforts[QUESTION_KINDS][ENGINE_COUNT][2]; /* the second is a diversified instance's */
} ScopeRecord;

/* Starts as {task, given}. */
typedef struct {
    const Task *task;
    Constraints given;             /* the task's own, which it puts at the head of every scope */
    VECTOR(ScopeRecord *) records; /* the latest comes last */
} Board;

/* Forgets all. The board stays usable. */
void board_clear(Board *board);

/* With the task's own constraints. The caller frees it. */
NormalScope *board_normalise(const Board *board, PlanScope scope);

/* A record stays valid while a few others are opened. One without a horizon comes with the bounds
 * and the best plans that the others imply. */
ScopeRecord *board_plans(Board *board, PlanScope scope);
/* It comes with what was refuted for wider scopes, and what the latest plans show. NULL if it does
 * not fit. */
MUST_CHECK ScopeRecord *board_atoms(Board *board, PlanScope scope, AtomKind kind, Budget *budget,
                                    Error *error);

/* The oldest plan that is later than the stamp, which is moved on to it. NULL if there is none. */
const Plan *board_next_plan(const Board *board, uint64_t *stamp);
/* The operators that the plans within a horizon have, or NULL if that is not settled. */
const Word *board_usable_operators(const Board *board, uint32_t horizon);
