/* Where a user's history and last routes are kept between runs. */
#pragma once

/* $XDG_STATE_HOME/planscope or ~/.local/state/planscope, as a new string; it need not exist. NULL
 * where the environment names no home. */
char *state_folder(void);
