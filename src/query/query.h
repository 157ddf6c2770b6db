/* A query: a property that each plan has or lacks. It never changes once it is built.
 *
 * Names are resolved when it is parsed, so a query belongs to one task, but to no horizon: a step
 * past a plan's end has no operator and shows the plan's final state. */
#pragma once

#include "base/error.h"
#include "task/plan.h"

/* The atoms that a name or pattern matches. It holds where any of them does. */
typedef struct {
    bool facts;       /* otherwise operators */
    IdVector ids;     /* sorted; empty if grounding removed them all */
    bool always_true; /* it matches a fact that is true in every state */
} AtomSet;

typedef enum {
    QUERY_OCCURS,  /* atoms: at some step, or in some state */
    QUERY_AT_STEP, /* atoms, step */
    QUERY_AT_END,  /* atoms */
    QUERY_NOW, /* atoms; only inside SOMETIME and ALWAYS: this state, or the step taken from it */
    QUERY_BEFORE,    /* two children, both OCCURS */
    QUERY_SOMETIME,  /* one child, made of NOW, NOT, AND and OR; over the states 0..length */
    QUERY_ALWAYS,    /* likewise */
    QUERY_LENGTH,    /* low <= length <= high */
    QUERY_COST,      /* low <= cost <= high, in the task's units */
    QUERY_GOAL_PART, /* goal_part holds in the final state; it has no written form */
    QUERY_NOT,       /* one child */
    QUERY_AND,       /* any number of children; true with none */
    QUERY_OR,        /* any number of children; false with none */
} QueryKind;

typedef struct Query {
    QueryKind kind;
    AtomSet atoms;
    uint32_t step;
    uint32_t goal_part;
    int64_t low, high; /* INT64_MAX for no upper bound; may be an empty range */
    VECTOR(struct Query *) children;
    /* The canonical spelling. Within one task equal text means an equal query (for NOW nodes,
     * an equal state formula), so engines key their caches on it, never on addresses. */
    char *text;
} Query;

/* A conjunction of borrowed queries: the route, and perhaps one that is being asked. */
typedef struct {
    const Query *const *items;
    size_t count;
} Constraints;

/* A syntax error or an unknown name gives ERROR_INPUT, with the text and a caret at the place. */
MUST_CHECK bool query_parse(const Task *task, const char *text, Query **query, Error *error);
/* Takes over its argument. */
Query *query_not(Query *query);
Query *query_goal_part(const Task *task, uint32_t part);
Query *query_copy(const Query *query);
void query_free(Query *query);

bool query_holds(const Task *task, const Query *query, const Plan *plan);
