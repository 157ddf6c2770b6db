/* The delete relaxation (Bonet and Geffner, AIJ 2001): whatever a plan can do, it can do with the
 * same operators.
 *
 * Atom f is fact f. The other atoms stand for the negations that conditions read, for formulas, for
 * the inequalities of comparisons, and for "this operator with conditional effects applies". A
 * negated derived fact is taken to hold. An inequality is added by each of its achievers, however
 * little they gain. Each conditional effect is a relaxed operator of its own, and shares its
 * operator's cost; so is each gain that has an enabler. */
#pragma once

#include "analysis/relaxed/inequalities.h"

typedef struct {
    IdList needs; /* sorted, never empty */
    IdList adds;
    OperatorId owner; /* Task.operator_count for the free ones: formulas, rules and the goal */
} RelaxedOperator;

typedef struct {
    const Task *task;
    uint32_t atom_count;
    uint32_t always, goal; /* atoms */
    uint32_t *negation;    /* by fact: the atom for "it is false", or NO_ID if nothing reads that */
    IdVector negated;      /* the facts that have one */
    Inequalities inequalities;
    uint32_t first_inequality; /* an atom, which those of the others follow */
    VECTOR(RelaxedOperator) operators;
    /* Operator o owns those from first_owned[o] up to first_owned[o + 1]. Unless `for_goal_only`,
     * the first of them needs just its precondition. */
    uint32_t *first_owned;
    IdList *needed_by, *added_by; /* by atom: relaxed operators */
    uint32_t *need_counts;        /* by relaxed operator */
    Arena arena;
} RelaxedTask;

/* Over the operators in `usable`, or all if it is NULL. `for_goal_only` leaves out whatever cannot
 * help to reach the task's goal. */
RelaxedTask *relaxed_task_new(const Task *task, const Word *usable, bool for_goal_only);
/* One of the facts, or one of the sorted operators. */
typedef struct {
    IdList facts, operators;
} Disjunction;

/* With all of these in place of the task's goal, and only what helps to reach them. */
RelaxedTask *relaxed_task_towards(const Task *task, const Disjunction *goals, uint32_t count);
void relaxed_task_free(RelaxedTask *relaxed);

/* Replaces `atoms` by those that hold in the state. Its derived facts are not read. */
void relaxed_atoms_of(const RelaxedTask *relaxed, const Word *state, IdVector *atoms);
/* The same, and writes the slack of each inequality. */
void relaxed_measure(const RelaxedTask *relaxed, const Word *state, IdVector *atoms,
                     Rational *slacks);

static inline uint32_t formula_atom(const RelaxedTask *relaxed, FormulaId id) {
    return relaxed->goal + 1 + id;
}

/* NULL if the atom is none. */
static inline const Inequality *atom_inequality(const RelaxedTask *relaxed, uint32_t atom) {
    const uint32_t id = atom - relaxed->first_inequality;
    return id < relaxed->inequalities.count ? &relaxed->inequalities.items[id] : NULL;
}
