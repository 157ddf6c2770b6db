/* The names of a task, including those of atoms that grounding removed.
 *
 * Queries are checked against it: an atom that is well typed here but is no fact or operator of the
 * task has a constant value. Names are case-folded, normalised UTF-8 without control characters. */
#pragma once

#include "task/quantity.h"

typedef struct {
    const char *name;    /* as messages show it: "place", "(either place parcel)" */
    const Word *objects; /* the set of its objects, those of subtypes included */
} ObjectType;

/* An action, a predicate or a numeric function. */
typedef struct {
    const char *name;
    IdList parameter_types; /* indices into Vocabulary.types */
    bool is_shared;         /* an action and a predicate have this name */
    bool is_untracked;      /* a function that steps change, but that is no part of a state */
    bool is_timed;          /* it stands for timed literals, and is written without parentheses */
} Symbol;

/* A function with objects for its arguments. */
typedef struct {
    Rational initial;
    FluentId fluent; /* NO_ID if it keeps its initial value, or is untracked */
} FunctionTerm;

struct Vocabulary {
    const char *const *objects;
    uint32_t object_count;
    const ObjectType *types; /* the first has all objects */
    uint32_t type_count;
    const Symbol *actions; /* a .sas file may use one name with several arities */
    uint32_t action_count;
    const Symbol *predicates;
    uint32_t predicate_count;
    uint32_t
        internal_count; /* of further predicates: with time, one for each action's internal facts */
    const Symbol *functions;
    uint32_t function_count;
    Interner term_keys;             /* a function, and then objects; the others have no value */
    const FunctionTerm *terms;      /* by key */
    const AtomName *constant_facts; /* true in every state, and so no facts of the task */
    uint32_t constant_fact_count;
};

/* Each gives NO_ID for a name that is not there. Atoms are given as in AtomName.text. */
uint32_t task_find_object(const Task *task, const char *name);
FactId task_find_fact(const Task *task, const char *text);
OperatorId task_find_operator(const Task *task, const char *text);
OperatorId task_find_idle_operator(const Task *task, const char *text);
/* A fluent, or a number that may be undefined. The key is a function and then its objects. */
Quantity task_function_term(const Task *task, const uint32_t *key, size_t count);

bool symbols_have(const Symbol *symbols, uint32_t count, const char *name);

/* What a query needs before an atom of this predicate or action: "fact:", "op:" or nothing. */
static inline const char *symbol_prefix(const Vocabulary *names, bool fact, uint32_t symbol) {
    return !(fact ? names->predicates : names->actions)[symbol].is_shared ? ""
           : fact                                                         ? "fact:"
                                                                          : "op:";
}
