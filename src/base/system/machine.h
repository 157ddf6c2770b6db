/* What this process asks of the system beyond POSIX. Each call uses an extension where configure
 * has found one, and otherwise does what POSIX allows. */
#pragma once

#include "base/attributes.h"

#include <stdbool.h>

/* Borrows main's first argument, which may be NULL. Called before any thread. */
void machine_setup(const char *name);
/* Absolute, with links followed; NULL if it cannot be found. */
const char *machine_program_path(void);

/* The cores that this process may run on, or as many as its CPU quota can keep busy. */
unsigned machine_cores(void);
/* Both ends are non-blocking and closed on exec. False leaves the cause in errno. */
MUST_CHECK bool machine_pipe(int ends[2]);
