/* The plans that a question is about, and whether there is one. */
#pragma once

#include "query/query.h"

/* For the questions that say so: plans of any length. */
#define NO_HORIZON UINT32_MAX

typedef struct {
    uint32_t horizon;
    Constraints constraints;
} PlanScope;

/* Whether a plan of the task lies in the scope. */
bool scope_admits(const Task *task, PlanScope scope, const Plan *plan);
/* Whether `scope` has every bound and constraint of `wider`, and so no plan that it lacks. */
bool scope_within(PlanScope scope, PlanScope wider);
/* A new string that is the same for equal scopes of one task. More constraints add to its end. */
char *scope_key(PlanScope scope);

/* A scope with one more constraint, which is borrowed and may be NULL. Give it back with
 * scope_release. */
PlanScope scope_with(PlanScope scope, const Query *query);
void scope_release(PlanScope *scope);

/* Starts as {0}. */
typedef struct {
    bool exists;
    Plan plan; /* some plan, if there is one; which one depends on the engine */
} Existence;

static inline void existence_free(Existence *answer) {
    VECTOR_FREE(answer->plan);
}
