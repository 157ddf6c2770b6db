/* Regression through an event: restates what is read after its effects in terms of the state before
 * them. That joins a start and an end into one operator, and guards over-all conditions (Rintanen,
 * "Regression for classical and nondeterministic planning", ECAI 2008). */
#pragma once

#include "read/ground/grounder.h"

typedef struct {
    Grounder *grounder;
    const Action *action;
    Word *affected; /* the derived predicates that the effects may change */

    /* Of the operator in hand: */
    uint32_t first_effect, end_effect; /* among the builder's */
    const Updates *updates;
    const Quantity *duration;
    Interner derived;   /* the facts that were met */
    IdVector regressed; /* by those; NO_ID while its rule is being regressed */
    uint32_t depth;
} Regression;

Regression regression_new(Grounder *grounder, const Action *action, bool through_end);
/* Begins an operator, with that range of the builder's effects. */
void regression_begin(Regression *regression, uint32_t first_effect, uint32_t end_effect,
                      const Updates *updates, const Quantity *duration);
void regression_free(Regression *regression);

FormulaId regress_formula(Regression *regression, FormulaId formula);
const Quantity *regress_quantity(Regression *regression, const Quantity *quantity);

/* When some effect in a range makes the literal true. The effect `first_of_operator` is
 * unconditional, as its condition is the precondition. */
FormulaId effects_achieve(TaskBuilder *builder, uint32_t first_of_operator, uint32_t first,
                          uint32_t end, FormulaId literal);
