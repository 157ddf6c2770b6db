/* The common mistakes in the timing of a durative action, as its text shows them. `literals` are
 * those of the action, and the literal is one of them. */
#pragma once

#include "explain/model/lifted_literals.h"

/* It adds at the start a fact that stays, in place of one that differs in one argument: the thing
 * is at its destination all the way there. Gives the fact that is given up, or NULL. */
const LiftedAtom *early_arrival(const LiftedLiterals *literals, const LiftedLiteral *literal);
/* Only at the end does it undo what the start needs, which another step may then use too. */
bool is_taken_late(const LiftedLiterals *literals, const LiftedLiteral *literal);
/* It is needed over all or at the end, and the start undoes it. */
bool is_self_defeated(const LiftedLiterals *literals, const LiftedLiteral *literal);
