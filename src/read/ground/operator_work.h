/* The operator that is being written out, shared by operators.c and durative.c. */
#pragma once

#include "read/ground/instantiate.h"
#include "read/ground/regression.h"

/* What an end needs to know of its start. An internal fluent has it while the action runs. */
typedef struct {
    const Quantity *fluent, *value;
} Remembered;

typedef struct {
    Instantiation work;
    const Action *action;
    uint32_t instance; /* among the action's */

    const LiftedEffect *effect;
    Join *join; /* of the effect, if it has variables */

    uint32_t first_effect;
    IdVector required; /* more preconditions, which the effects give rise to */
    GroundUpdates pending;
    Updates updates;
    StepCost cost;

    /* For a durative action: */
    Regression regression;
    const Quantity *duration;
    FormulaId at_once; /* where the end is part of the same step as the start */
    bool is_end;       /* the operator is the end alone */
    VECTOR(Remembered) remembered;
    IdVector required_at_start; /* of its duration */
} OperatorWork;

/* operators.c */

/* Takes the precondition from the pool's stack. False if it never holds. */
bool begin_operator(OperatorWork *op, const LiftedEffect *unconditional);
/* It gets the fixed cost that has built up since the last one. */
void push_effect(OperatorWork *op, DraftEffect effect);
/* An effect that makes one literal true. */
void push_change(OperatorWork *op, FormulaId condition, FormulaId literal);
/* All but the first, of one time. */
void ground_other_effects(OperatorWork *op, bool at_end);
/* `event` is NULL in a task without time. */
void finish_operator(OperatorWork *op, DraftOperator draft, const Quantity *event);

/* durative.c */

void ground_durative(OperatorWork *op, DraftOperator draft);
/* What is read at the end, in terms of the state before the operator. */
FormulaId ground_at_end(OperatorWork *op, Signed condition);
GroundUpdate ground_update_at_end(OperatorWork *op, const LiftedUpdate *update,
                                  FormulaId condition);
/* For an end: that the formula held at the start. */
FormulaId held_at_start(OperatorWork *op, FormulaId formula);
