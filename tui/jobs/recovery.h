/* Keeps each task's latest route under the XDG state directory, as an ordinary saved route. */
#pragma once

#include "space/space.h"

/* Saves the route, or forgets the saved one if the route is empty. Sets the error if it cannot. */
void recovery_save(const Space *space, Error *error);

/* The file of a route that was left on this task, as a new string, or NULL. `summary` gets its
 * horizon and entries, one to a line. */
char *recovery_find(const Space *space, Text *summary);
