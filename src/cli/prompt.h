/* The prompt: one command at a time, where no failure ends the session. */
#pragma once

#include "cli/runner.h"

/* Runs until `quit` or the end of input. The runner has a session. */
void prompt_run(Runner *runner);
