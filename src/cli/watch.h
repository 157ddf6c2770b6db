/* Watches over the work in hand from a thread of its own: shows its progress on stderr, and stops
 * it on a signal or at a limit.
 *
 * Work is asked to stop through its budget. A batch run has nothing to keep, so if it is slow to
 * unwind, or waits for input past its time limit, the watch ends the process instead. */
#pragma once

#include "cli/options.h"

#include "base/budget.h"

typedef enum {
    WATCH_BATCH,       /* one time limit for the run, and Ctrl-C ends it */
    WATCH_INTERACTIVE, /* a time limit for each piece of work, and Ctrl-C ends only that */
} WatchMode;

/* Borrows the options for the rest of the process. May be called again, to change the mode. */
void watch_start(const Options *options, WatchMode mode);

/* Begins a piece of work, and gives its budget. `name` is its `command`, should it be cut short. */
Budget *watch_begin(const char *name);
/* Takes the progress line away for the rest of this work. Fits Printer.before_output. */
void watch_make_way(void *unused);
void watch_end(void);

/* Whether Ctrl-C was pressed since the last call, or since the last work began. */
bool watch_take_interrupt(void);
/* Whether a signal has told a batch run to end. */
bool watch_signalled(void);
/* Ends the process by the signal that stopped a batch run, if one did, so that a shell can tell. */
void watch_pass_on_signal(void);

/* For mem_setup. It fails the work in hand, and restarts an interactive run (command/restart.h).
 * Any other ends with status 3. */
_Noreturn void watch_out_of_memory(void);
