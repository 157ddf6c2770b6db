/* Watches over the work in hand from a thread of its own: shows its progress on stderr, and stops
 * it on a signal or at a limit.
 *
 * Work is asked to stop through its budget. Where it does not, and where a failure cannot be
 * unwound, the watchdog ends the process: it restores the terminal, saves the route of an
 * interactive run (space/recovery.h), says where, and exits with status 3. */
#pragma once

#include "cli/options.h"

#include "base/budget.h"

#include <sys/types.h>

/* From here on, an allocation that nothing can serve and a library that calls exit end the process
 * in that way. Called first of all. `restore` gives the terminal back, on any thread; it may be
 * NULL. */
void watchdog_setup(void (*restore)(void));
/* Borrows the options for the rest of the process. In a batch run the time limit and Ctrl-C are
 * for the whole run, and otherwise for each piece of work. */
void watchdog_start(const Options *options, bool is_batch);

/* As fork, in a process that has not started its watchdog. Until watchdog_wait, a signal that tells
 * the run to end is passed on. The new process also ends if this one is killed. */
pid_t watchdog_fork(void);
/* Gives the status as waitpid does. */
int watchdog_wait(void);

/* Begins a piece of work, and gives its budget. `name` is its `command`, should it be cut short. */
Budget *watchdog_begin(const char *name);
/* Takes the progress line away for the rest of this work. Fits Printer.before_output. */
void watchdog_hide_progress(void);
void watchdog_end(void);

/* Whether Ctrl-C was pressed since the last call, or since the last work began. */
bool watchdog_take_interrupt(void);
/* Whether a signal has told a batch run to end. */
bool watchdog_signalled(void);
/* Before main returns. If a signal stopped a batch run, the process ends by it, so that a shell can
 * tell. */
void watchdog_finish(void);

/* Ends the process because work has not stopped when it was told to. */
_Noreturn void watchdog_give_up_stuck(void);
