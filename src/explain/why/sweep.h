/* Breadth-first search over the states of a task, each paired with what the constraints remember of
 * the steps so far. There are finitely many such pairs, so running out of them proves "never". */
#pragma once

#include "explain/why/reach.h"

typedef struct Sweep Sweep;

/* Borrows both arguments. */
Sweep *sweep_new(const Task *task, Constraints constraints);
void sweep_free(Sweep *sweep);

/* Goes on until it is settled, or has tried about `work` more operators, or has grown too large.
 * While it is open, reach->length only rises, also after a failure. */
MUST_CHECK bool sweep_run(Sweep *sweep, size_t work, Budget *budget, Reach *reach, Error *error);
