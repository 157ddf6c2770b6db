/* Why grounding removed something: a chain of missing preconditions, down to what nothing provides.
 *
 * Every way to a removed fact is blocked, so there are many chains, and each link of each is true.
 * The one given ends at what a known repair supplies, or else at the lack from which the most would
 * follow. */
#pragma once

#include "explain/repair/edit.h"
#include "explain/why/root_cause.h"

typedef struct {
    Remarks links;  /* the last one is the verdict */
    Strings causes; /* what the verdict is about */
    char *advice;   /* may be NULL */
    RootCauseKind kind;
    bool is_static; /* of an action: a precondition that no action changes is false */
} Chain;

/* Arguments are objects, or NO_ID for any. Grounding must have removed every match. `hint` may be
 * NULL; it is an edit that is known to help. */
Chain chain_of_action(const FactIndex *index, uint32_t action, const uint32_t *arguments,
                      const Edit *hint);
Chain chain_of_fact(const FactIndex *index, uint32_t predicate, const uint32_t *arguments,
                    const Edit *hint);
/* For a goal part that is false in every state. */
Chain chain_of_goal(const FactIndex *index, uint32_t part, const Edit *hint);
void chain_free(Chain *chain);

/* The facts that such a goal part lacks, directly or not, as far as they were traced (needs.h). */
typedef struct GoalRegression GoalRegression;

GoalRegression *goal_regression_new(const FactIndex *index, uint32_t part);
/* Accepts NULL. */
void goal_regression_free(GoalRegression *regression);

typedef enum { RELEVANCE_NONE, RELEVANCE_SOME, RELEVANCE_FULL } Relevance;

/* Whether the edit is about one of them, and about enough to bring the goal within reach. */
Relevance edit_relevance(const GoalRegression *regression, const Edit *edit);
