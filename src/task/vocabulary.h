/* The names of a task, including those of atoms that grounding removed.
 *
 * Queries are checked against it: an atom that is well typed here but is no fact or operator of the
 * task has a constant value. Names are case-folded, normalised UTF-8 without control characters. */
#pragma once

#include "task/task.h"

typedef struct {
    const char *name;    /* as messages show it: "place", "(either place parcel)" */
    const Word *objects; /* the set of its objects, those of subtypes included */
} ObjectType;

/* An action or a predicate. */
typedef struct {
    const char *name;
    IdList parameter_types; /* indices into Vocabulary.types */
} Symbol;

struct Vocabulary {
    const char *const *objects;
    uint32_t object_count;
    const ObjectType *types;
    uint32_t type_count;
    const Symbol *actions; /* a .sas file may use one name with several arities */
    uint32_t action_count;
    const Symbol *predicates;
    uint32_t predicate_count;
    const AtomName *constant_facts; /* true in every state, and so no facts of the task */
    uint32_t constant_fact_count;
    const AtomName *idle_operators; /* Task.idle_count of them */
};

/* Each gives NO_ID for a name that is not there. Atoms are given as in AtomName.text. */
uint32_t task_find_object(const Task *task, const char *name);
FactId task_find_fact(const Task *task, const char *text);
OperatorId task_find_operator(const Task *task, const char *text);
