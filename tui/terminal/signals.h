/* Gives the terminal back when the process dies, whatever kills it and on whichever thread.
 * Ctrl-C and Ctrl-Z are only noted, for the screen to act on. Resizing is left to ncurses. */
#pragma once

#include <stdbool.h>

/* Notes the terminal's modes, which must still be the user's, and installs the handlers. */
void signals_catch(void);
/* What a dying process writes to the terminal before it restores those modes. */
void signals_set_reset_sequence(const char *sequence);
/* Does so now, if the terminal is still ours. Safe on any thread and in a signal handler. */
void signals_restore_terminal(void);
/* Puts the earlier handlers back. */
void signals_release(void);

/* Whether Ctrl-C, or Ctrl-Z, was pressed since the last call. */
bool signals_take_interrupt(void);
bool signals_take_suspension(void);
/* Stops the process until the shell continues it. */
void signals_suspend(void);
