/* Where commands come from in bulk: -c, -f, piped input and pasted text. */
#pragma once

#include "cli/runner.h"

/* Whether a program is holding a conversation: --keep-going, and all commands come from a stream
 * that may still be growing. */
bool batch_is_conversation(const Options *options);

/* Opens the task, and runs the -c and -f in their order. A script that cannot be read is reported
 * before the task is, since that may take long. */
void batch_open_and_run(Runner *runner);
/* Runs each line of standard input as soon as it has arrived. */
void batch_run_input(Runner *runner);
/* Runs the lines of a text that is from no file. */
void batch_run_text(Runner *runner, const char *text);
