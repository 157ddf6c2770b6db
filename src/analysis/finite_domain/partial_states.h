/* Conditions in states of which only some variables are known, for 64 states at once, one in each
 * bit of a word. Formulas and rules are read in Kleene's three-valued logic, as in the abstraction
 * heuristics for axioms of Ivankovic and Haslum (IJCAI 2015). A comparison is known if all
 * its fluents are. */
#pragma once

#include "analysis/finite_domain/layout.h"

/* The states in which something may hold, and those in which it may fail. */
typedef struct {
    Word may_hold, may_fail;
} Truth;

typedef struct {
    const StateLayout *layout;
    Truth *facts;
    /* What can be known at all: the facts of the known variables, constant and derived facts, and
     * the formulas that read any of these. */
    Word *known_facts, *known_formulas;
    Rational *numbers;     /* by state, the values of the fluents */
    Word numbered;         /* the states that have any */
    PartialValues *values; /* for one state at a time */
} PartialStates;

/* With NULL, all variables are known. */
PartialStates partial_states_new(const StateLayout *layout, const IdVector *variables);
void partial_states_free(PartialStates *states);

void partial_states_set_number(PartialStates *states, Value value, Word holds);

/* Says which states have a value. Once all known ones are set, the rules must be applied. */
static inline void partial_states_set(PartialStates *states, Value value, Word holds) {
    const FactId fact = states->layout->fact_of.items[value];
    if (fact != NO_ID)
        states->facts[fact] = (Truth){holds, ~holds};
    else if (holds && layout_variable(states->layout, value)->fluent != NO_ID)
        partial_states_set_number(states, value, holds);
}

void partial_states_derive(PartialStates *states);
Truth partial_states_test(const PartialStates *states, const Condition *condition);
/* Lists what a fluent with a variable may be after the update in one of the states, counted from
 * the variable's first value. */
void partial_states_update(const PartialStates *states, size_t state, const Update *update,
                           IdVector *outcomes);

/* Whether its formula or its derived facts can be known to fail. */
bool partial_states_may_refute(const PartialStates *states, const Condition *condition);
/* Appends what decides how a condition reads in such states. Those that append the same read alike.
 */
void partial_states_describe(const PartialStates *states, const Condition *condition,
                             IdVector *key);

/* Appends the variables that make the condition fail in the first of the states, through formulas
 * and rules. If `states` is NULL, it appends all that the condition reads. */
void condition_blame(const StateLayout *layout, const PartialStates *states,
                     const Condition *condition, IdVector *variables);
/* Appends the variables of the fluents that a quantity reads. */
void quantity_blame(const StateLayout *layout, const Quantity *quantity, IdVector *variables);
