/* A batch run over several problems. Each has a process of its own, one after another, so that the
 * limits are for each and nothing that ends one of them ends the run.
 *
 * A process prints its own answers. Only a `summary` in text goes to the parent, for the table. */
#pragma once

#include "cli/runner.h"

/* Returns true in each new process, where the options and the runner are then those of its problem.
 * In the parent it returns false once all have ended, and the runner has their highest status. */
bool many_fork(Options *options, Runner *runner);
