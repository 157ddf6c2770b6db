/* Regression through the start of a durative action: restates what is read after its start effects
 * in terms of the state before them, so that the whole action becomes one operator (Rintanen,
 * "Regression for classical and nondeterministic planning", ECAI 2008). */
#pragma once

#include "read/ground/grounder.h"

typedef struct {
    Grounder *grounder;
    const Action *action;
    Word *affected; /* the derived predicates that the start effects may change */

    /* Of the operator in hand: */
    uint32_t first_effect, end_effect; /* the builder's effects that happen at the start */
    const Updates *updates;            /* those at the start */
    const Quantity *duration;
    Interner derived;   /* the facts that were met */
    IdVector regressed; /* by those; NO_ID while its rule is being regressed */
    uint32_t depth;
} Regression;

Regression regression_new(Grounder *grounder, const Action *action);
/* Begins an operator, whose start effects are the builder's last from `first_effect` on. */
void regression_begin(Regression *regression, uint32_t first_effect, const Updates *updates,
                      const Quantity *duration);
void regression_free(Regression *regression);

FormulaId regress_formula(Regression *regression, FormulaId formula);
const Quantity *regress_quantity(Regression *regression, const Quantity *quantity);

/* When some effect in a range makes the literal true. The effect `first_of_operator` is
 * unconditional, as its condition is the precondition. */
FormulaId effects_achieve(TaskBuilder *builder, uint32_t first_of_operator, uint32_t first,
                          uint32_t end, FormulaId literal);
