/* Counts a circuit's plans by their moves and their other steps, backwards from the goal.
 *
 * A symmetry of a subtask takes places to places, so this holds for a reduced circuit too. */
#pragma once

#include "ddnnf/circuit.h"
#include "ddnnf/parts/tally.h"

typedef struct MovePass MovePass;

/* The moves are the operators from `first_move` on. NULL if the work fails. */
MovePass *move_pass_new(const Circuit *circuit, OperatorId first_move, Work *work);
/* Fills in a tally with the circuit's limit. If the work fails, the next call goes on from there.
 */
MUST_CHECK bool move_pass_run(MovePass *pass, Tally *tally, Work *work);
void move_pass_free(MovePass *pass);
