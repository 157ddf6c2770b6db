/* A query: a property that each plan has or lacks. It never changes once it is built.
 *
 * Names are resolved when it is parsed, so a query belongs to one task, but to no horizon: a step
 * past a plan's end has no operator and shows the plan's final state. */
#pragma once

#include "base/error.h"
#include "task/plan.h"
#include "task/quantity.h"

#include <stdatomic.h>

/* A numeric comparison or a PDDL condition, with all that is needed to decide it in a state. Copies
 * of a query share it. */
typedef struct {
    atomic_uint users;
    const Task *task;
    struct Query *condition; /* ground, of NOW, NOT, AND and OR; NULL for a comparison */
    Comparison comparison;
    Text text;
    Arena arena; /* for the quantities that are not the task's */
    bool reads_state;
} StateTest;

/* The atoms that a name or pattern matches. It holds where any of them does. */
typedef struct {
    bool facts;       /* otherwise operators */
    IdVector ids;     /* sorted; empty if grounding removed them all */
    IdVector idle;    /* the idle operators that it matches, which are none of the ids */
    bool always_true; /* it matches a fact that is true in every state */
    /* What was written, which is all that is known of an atom that grounding removed. */
    uint32_t symbol;    /* an action or predicate of the vocabulary; NO_ID for a bare object */
    IdVector arguments; /* objects, and NO_ID for each wildcard; or that object alone */
    bool any_arity;     /* a bare name, which a .sas file uses with several arities */
    bool ends;          /* it is written with `end:`, and so matches ends in place of starts */
    /* If this is set, it alone decides where the set holds: `facts` is true, there are no ids, and
     * `symbol` is NO_ID. Without fluents a comparison is constant, and `always_true` says how. */
    StateTest *test;
} AtomSet;

/* NULL unless the set stands for a PDDL condition. */
static inline const struct Query *atom_set_condition(const AtomSet *atoms) {
    return atoms->test ? atoms->test->condition : NULL;
}

typedef enum {
    QUERY_OCCURS,   /* atoms: at some step, or in some state */
    QUERY_AT_STEP,  /* atoms, step */
    QUERY_IN_RANGE, /* atoms: at some step, or in some state, from low to high */
    QUERY_AT_END,   /* atoms */
    QUERY_USES,     /* atoms, which are operators: low <= the steps that match <= high */
    QUERY_NOW, /* atoms; only inside SOMETIME and ALWAYS: this state, or the step taken from it */
    QUERY_BEFORE,     /* two children, both OCCURS */
    QUERY_SOMETIME,   /* one child, made of NOW, NOT, AND and OR; over the states 0..length */
    QUERY_ALWAYS,     /* likewise */
    QUERY_LENGTH,     /* low <= length <= high */
    QUERY_COST,       /* low <= cost <= high, in the task's units */
    QUERY_MAKESPAN,   /* the makespan is less than `amount`, or at most that, as `relation` says */
    QUERY_GOAL_PART,  /* goal_part holds in the final state; it has no written form */
    QUERY_TRAJECTORY, /* `trajectory`, from AT_MOST_ONCE on, over a pair of children as for
 SOMETIME; a second pair is for the middle of a step */
    QUERY_LOOPLESS, /* no state comes twice; it has no written form, and is only ever a conjunct */
    QUERY_NOT,      /* one child */
    QUERY_AND,      /* any number of children; true with none */
    QUERY_OR,       /* any number of children; false with none */
} QueryKind;

typedef struct Query {
    QueryKind kind;
    AtomSet atoms;
    uint32_t step;
    uint32_t goal_part;
    TrajectoryKind trajectory;
    int64_t low, high; /* INT64_MAX for no upper bound; may be an empty range */
    Relation relation; /* the same bound as it was written, for a cost that is no number of units */
    Rational amount;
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

typedef VECTOR(const Query *) Queries;

/* A syntax error or an unknown name gives ERROR_INPUT, with the text and a caret at the place. */
MUST_CHECK bool query_parse(const Task *task, const char *text, Query **query, Error *error);
/* As query_parse, for a formula about the facts and values of one state. */
MUST_CHECK bool query_parse_state(const Task *task, const char *text, Query **formula,
                                  Error *error);
/* As query_parse, for one atom or pattern, with or without @. */
MUST_CHECK bool query_parse_atom(const Task *task, const char *text, Query **query, Error *error);
/* As query_parse, for what `uses` can count. The query says that one of them occurs. */
MUST_CHECK bool query_parse_operators(const Task *task, const char *text, Query **query,
                                      Error *error);
/* As query_parse, for one operator without wildcard or @. The query says that it is step `step`,
 * and has no id if grounding removed the operator. */
MUST_CHECK bool query_parse_step(const Task *task, const char *text, uint32_t step, Query **query,
                                 Error *error);

/* `kind` is OCCURS, AT_STEP, AT_END or NOW; only AT_STEP reads `step`. */
Query *query_atom(const Task *task, QueryKind kind, bool fact, uint32_t id, uint32_t step);
/* That some atom of a pattern occurs. `arguments` has an object or NO_ID for each parameter. */
Query *query_pattern(const Task *task, bool facts, uint32_t symbol, const uint32_t *arguments);
/* Takes over the atoms. */
Query *query_of_atoms(const Task *task, QueryKind kind, AtomSet atoms, uint32_t step);
/* Takes over the atoms. `last` may be NO_ID, for no end. A range of one step, or of all, gives the
 * simpler query. */
Query *query_in_range(const Task *task, AtomSet atoms, uint32_t first, uint32_t last);
/* `kind` is SOMETIME or ALWAYS. Takes over the formula. */
Query *query_over_states(QueryKind kind, Query *formula);
/* That `first` never holds, or first holds right after a state with `before`. Takes over the two
 * formulas. It has no written form. */
Query *query_first_after(Query *first, Query *before);
/* `kind` is LENGTH or COST. The amount is not negative. */
Query *query_bound(const Task *task, QueryKind kind, Relation relation, Rational amount);
/* The task must have time. Only < and <= give a QUERY_MAKESPAN; the others are made of those. */
Query *query_makespan(const Task *task, Relation relation, Rational amount);
/* Whether it, or a part of it, is of that kind. */
bool query_has_kind(const Query *query, QueryKind kind);
/* Takes over the operators. */
Query *query_uses(const Task *task, AtomSet operators, Relation relation, Rational amount);
/* Takes over its argument. Two negations cancel. */
Query *query_not(Query *query);
/* `kind` is AND, OR or BEFORE. Takes over the children, but not their array. */
Query *query_join(QueryKind kind, Query *const *children, size_t count);
Query *query_goal_part(const Task *task, uint32_t part);
Query *query_loopless(void);
Query *query_copy(const Query *query);
/* Accepts NULL. */
void query_free(Query *query);

/* With a test that is still to be filled in. */
AtomSet atom_set_of_test(const Task *task);
/* Sets `ids`, `idle` and `always_true` from what was written. */
void atom_set_match(const Task *task, AtomSet *atoms);
AtomSet atom_set_copy(const AtomSet *atoms);
void atom_set_free(AtomSet *atoms);
/* Whether the set has the operator, or a fact of the state. `step` may be NO_ID, for none. */
bool atom_set_holds(const AtomSet *atoms, const Word *state, OperatorId step);
/* The same for the child of a SOMETIME or ALWAYS. */
bool query_holds_now(const Query *formula, const Word *state, OperatorId step);
bool query_holds(const Task *task, const Query *query, const Plan *plan);
/* The same for a plan whose cost is not that of its operators, as when a file chose durations. */
bool query_holds_at_cost(const Task *task, const Query *query, const Plan *plan, Rational cost);
