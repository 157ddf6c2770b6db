/* Writes out conditions exactly, over the atoms that were reached. */
#pragma once

#include "read/ground/grounder.h"

/* The action, rule, goal or constraint in hand. Its variables' values are in the joiner's binding.
 */
typedef struct {
    Grounder *grounder;
    FormulaPool *pool;
    const ScopeJoins *joins;
    const char *owner;
    bool in_effect; /* only words the warning about a missing value */
} Instantiation;

/* Visits each binding of the join, or just once if the join is NULL. */
void run_join(Grounder *grounder, Join *join, bool (*visit)(void *), void *context);

FormulaId ground_atom(Grounder *grounder, const LiftedAtom *atom);
/* Where it is true in Kleene's logic, in which a comparison may also be undefined. */
FormulaId ground_formula(const Instantiation *work, Signed formula);
/* Pushes them on the pool. If a join has found the conjunction possible, its static literals are
 * known to hold. */
void push_conjuncts(const Instantiation *work, const Expression *conjunction, bool joined);
